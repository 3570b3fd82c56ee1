//! What the printers of all provers share.
