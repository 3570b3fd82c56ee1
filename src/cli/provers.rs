//! A flag for each prover, such as `--coq`.

use crate::provers;
use crate::verdict::ProverName;
use clap::{Arg, ArgAction, ArgMatches, Command};

/// The provers whose flags were given.
pub struct ProverFlags(Vec<ProverName>);

impl ProverFlags {
    /// Those, and the ones named in `others`.
    pub fn and(&self, others: &[String]) -> Vec<ProverName> {
        named(|id| self.0.iter().any(|it| it.id == id) || others.iter().any(|it| it == id))
    }
}

/// The provers whose ids are `picked`, each once, in their usual order.
pub fn named(picked: impl Fn(&str) -> bool) -> Vec<ProverName> {
    provers::ALL.iter().map(|it| it.name()).filter(|it| picked(it.id)).collect()
}

impl clap::Args for ProverFlags {
    fn augment_args(command: Command) -> Command {
        command.args(named(|_| true).into_iter().map(|ProverName { id, title }| {
            let help = format!("Have {title} check the proofs under proofs/{id}, and count them");
            Arg::new(id).long(id).action(ArgAction::SetTrue).help(help)
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for ProverFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self(named(|id| matches.get_flag(id))))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
