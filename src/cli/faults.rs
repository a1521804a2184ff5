use super::Verdict;

#[derive(clap::Args)]
pub(crate) struct Args {}

pub(crate) fn execute(_: Args) -> anyhow::Result<Verdict> {
    anyhow::bail!("this command is not implemented")
}
