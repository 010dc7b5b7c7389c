//! Runs commands in a scratch folder.

use std::{
    fs,
    path::PathBuf,
    process::{Command, Output},
};

pub(crate) struct Folder(tempfile::TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    /// `line` is split at spaces. `slerp-fit` is the one under test.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut words = line.split_whitespace();
        let mut command = Command::new(match words.next().unwrap() {
            "slerp-fit" => env!("CARGO_BIN_EXE_slerp-fit").into(),
            local if local.starts_with("./") => self.path(local),
            other => other.into(),
        });
        command.args(words).current_dir(self.0.path());
        command
    }

    /// Whether the command is there, and succeeds.
    pub(crate) fn can_run(&self, line: &str) -> bool {
        self.command(line).output().is_ok_and(|output| output.status.success())
    }

    /// The standard output of a command that must succeed.
    #[track_caller]
    pub(crate) fn run(&self, line: &str) -> String {
        let output = self.command(line).output().unwrap();
        let stdout = String::from_utf8_lossy(&output.stdout).into_owned();
        assert!(output.status.success(), "{line}: {stdout}{}", stderr(&output));
        stdout
    }
}

pub(crate) fn stderr(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}
