//! `slerp-fit check`.

use super::{Failure, output};
use slerp_fit::Claim;
use slerp_tables::Loaded;
use std::path::Path;

pub(super) fn run(file: &Path, out: Option<&Path>) -> Result<(), Failure> {
    let Loaded { table, edited } = Loaded::read(file)?;
    let claims = slerp_fit::check(&table);
    let line = |claim: &Claim| {
        let verdict = if claim.holds() { "ok" } else { "FALSE" };
        format!("{:<22}{:>12.4e}{:>12.4e}  {verdict}\n", claim.key, claim.claimed, claim.actual)
    };
    let lines: String = claims.iter().map(line).collect();
    let figures = format!("{:<22}{:>12}{:>12}\n{lines}\n", "error", "claimed", "actual");

    if let Some(out) = out {
        output::write(out, &slerp_fit::recertify(&table)?.to_json())?;
        return output::comment(
            out,
            &format!("{figures}Wrote {} with its true errors\n", out.display()),
        );
    }
    output::print(&figures)?;
    let file = file.display();
    let rewrite = format!("`slerp-fit check {file} --out {file}` rewrites it with its true errors");
    if !claims.iter().all(Claim::holds) {
        return Err(Failure::Failed(format!("{file} claims less error than is true; {rewrite}")));
    }
    let advice = format!(" But it was edited, so the macro refuses it; {rewrite}.");
    output::print(&format!("Every claim of {file} holds.{}\n", if edited { &advice } else { "" }))
}
