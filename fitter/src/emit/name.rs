//! Which prefixes make valid names.

use super::Language;
use crate::Error;

/// GLSL's limit is 1,024 characters, and C promises to tell apart only the first 63.
const MAX_LENGTH: usize = 40;

impl Language {
    /// Refuses a prefix that is not a free identifier in this language.
    pub fn check_name(self, name: &str) -> Result<(), Error> {
        let is_word = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        // Suffixes such as `_batch` are appended, so a final underscore would make two.
        let has_double_underscore = name.contains("__") || name.ends_with('_');
        let problem = if !is_word || name.len() > MAX_LENGTH {
            "it must be an ASCII letter and then up to 39 letters, digits or underscores"
        } else if has_double_underscore && !matches!(self, Self::Rust | Self::Wgsl) {
            "it would make a name with two underscores in a row, which is reserved"
        } else if self.reserves(name) {
            "it is a keyword, a type or a built-in function"
        } else {
            return Ok(());
        };
        Err(Error::Emit(format!(
            "{name:?} is not a valid identifier in {self}: {problem}; choose another --name"
        )))
    }

    /// In the lists, `word*` reserves every name that starts so, and `word#` the word with any
    /// size after it, as in `vec4` and `float3x3`.
    fn reserves(self, name: &str) -> bool {
        let is_size = |rest: &str| {
            rest.is_empty() || rest.starts_with(['1', '2', '3', '4']) && rest.len() <= 4
        };
        self.syntax().reserved.split_whitespace().any(|word| {
            if let Some(start) = word.strip_suffix('*') {
                name.starts_with(start) || format!("{name}_") == start
            } else if let Some(stem) = word.strip_suffix('#') {
                name.strip_prefix(stem).is_some_and(is_size)
            } else {
                word == name
            }
        })
    }
}
