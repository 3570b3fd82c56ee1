//! ASCII spellings of symbols.

/// Each symbol, then its spellings.
const SYMBOLS: &str = r"
λ \ lambda \lambda
Λ /\ Lambda \Lambda
→ -> \to \rightarrow
⟶ --> -> \longrightarrow
← <- \leftarrow
⟵ <-- <- \longleftarrow
↔ <-> \leftrightarrow
⇒ => \Rightarrow
⟹ ==> => \Longrightarrow
⇐ <= \Leftarrow
⇔ <=> \Leftrightarrow
↦ |-> -> \mapsto
⟼ |--> |-> \longmapsto
↝ ~> \leadsto
⇝ ~> \rightsquigarrow
⇀ ~> \rightharpoonup
⊸ -o \multimap
↑ ^ \uparrow
↓ \downarrow
⇑ \Uparrow
⇓ \Downarrow
⊢ |- \vdash
⊣ -| \dashv
⊨ |= \models
⊤ top \top
⊥ _|_ bot \bot
∅ {} empty \emptyset
∞ inf \infty
∀ forall \forall
∃ exists \exists
¬ ~ ! \neg
∧ /\ && \wedge
∨ \/ || \vee
⊓ /\ \sqcap
⊔ \/ \sqcup
∩ /\ \cap
∪ \/ \cup
⊎ \uplus
∖ \setminus
∈ in \in
∉ notin \notin
⊂ \subset
⊆ <= \subseteq
⊏ \sqsubset
⊑ <= \sqsubseteq
⊒ >= \sqsupseteq
≤ <= \le \leq
≥ >= \ge \geq
≺ \prec
≼ <= \preceq
≠ != /= \ne \neq
≡ == \equiv
≈ ~= \approx
∼ ~ \sim
≔ := \coloneqq
∷ ::
× * \times
∗ * \ast
⋆ * \star
÷ / \div
± +- \pm
⊕ (+) \oplus
⊗ (*) \otimes
∘ \circ
· . \cdot
⋅ . \cdot
• . * \bullet
∙ . * \bullet
… ... \ldots
⋯ ... \cdots
∣ | \mid
∥ || \parallel
‖ || \|
▷ |> \triangleright
▹ |> \triangleright
◁ <| \triangleleft
□ [] \Box
◇ <> \Diamond
⋄ <> \diamond
† \dagger
♯ # \sharp
⟨ < \langle
⟩ > \rangle
〈 < \langle
〉 > \rangle
« <<
» >>
⟦ [[ [| \llbracket
⟧ ]] |] \rrbracket
⌊ |_ \lfloor
⌋ _| \rfloor
⌈ \lceil
⌉ \rceil
′ '
ℓ ell \ell
ℕ Nat \Nat
ℤ Int \Int
𝔹 Bool \Bool";

/// Each of these is spelled by its name, with or without a backslash.
const GREEK: &str = "\
α alpha β beta γ gamma δ delta ε epsilon ϵ epsilon ζ zeta η eta θ theta ι iota κ kappa μ mu µ mu ν nu ξ xi \
π pi ρ rho σ sigma τ tau υ upsilon φ phi ϕ phi χ chi ψ psi ω omega Γ Gamma Δ Delta Θ Theta Ξ Xi Π Pi \
Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega";

/// How `symbol` may be typed on any keyboard.
pub(super) fn spellings(symbol: &str) -> Vec<String> {
    if symbol.is_ascii() {
        return Vec::new();
    }
    if let Some(name) = GREEK.split(' ').skip_while(|letter| *letter != symbol).nth(1) {
        return vec![name.to_owned(), format!("\\{name}")];
    }
    let listed = SYMBOLS.lines().find_map(|line| line.strip_prefix(symbol)?.strip_prefix(' '));
    listed.into_iter().flat_map(|listed| listed.split(' ')).map(str::to_owned).collect()
}
