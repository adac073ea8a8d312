//! Bearer tokens.

use ring::digest::{Digest, SHA256, digest};
use subtle::{Choice, ConstantTimeEq};

const SHORTEST_TOKEN: usize = 16;

/// The tokens that a gateway accepts. Only their digests are kept, which also gives every
/// comparison the same length.
#[derive(Clone)]
pub struct Tokens(Vec<Digest>);

impl Tokens {
    /// Reads one token a line. Empty lines and lines that start with `#` are skipped.
    /// An error names the line, never its content.
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut digests = Vec::new();
        for (index, line) in text.lines().map(str::trim).enumerate() {
            if line.is_empty() || line.starts_with('#') {
                continue;
            }
            if line.len() < SHORTEST_TOKEN || !line.bytes().all(|byte| byte.is_ascii_graphic()) {
                return Err(format!(
                    "line {}: a token needs {SHORTEST_TOKEN} or more ASCII characters and no spaces",
                    index + 1
                ));
            }
            digests.push(digest(&SHA256, line.as_bytes()));
        }
        if digests.is_empty() { Err("it holds no token".to_owned()) } else { Ok(Self(digests)) }
    }

    /// Takes the same time whichever token matches, and however nearly.
    pub(crate) fn admit(&self, authorization: Option<&http::HeaderValue>) -> bool {
        let header = authorization.and_then(|value| value.to_str().ok()?.split_once(' '));
        let Some((_, token)) = header.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"))
        else {
            return false;
        };
        let offered = digest(&SHA256, token.trim().as_bytes());
        let matches = self.0.iter().map(|known| known.as_ref().ct_eq(offered.as_ref()));
        matches.fold(Choice::from(0), |any, this| any | this).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_whole_listed_token_is_admitted() {
        let tokens =
            Tokens::parse("# planners\r\naaaaaaaaaaaaaaaa\r\n\r\nbbbbbbbbbbbbbbbb").unwrap();
        let admit = |header: &str| tokens.admit(Some(&header.parse().unwrap()));
        assert!(admit("Bearer aaaaaaaaaaaaaaaa") && admit("bearer bbbbbbbbbbbbbbbb"));
        assert!(!admit("Bearer aaaaaaaaaaaaaaa") && !admit("Basic aaaaaaaaaaaaaaaa"));
        assert!(!admit("Bearer ") && !tokens.admit(None));
    }

    #[test]
    fn a_weak_or_empty_file_is_refused_without_quoting_it() {
        let error = Tokens::parse("\nhunter2").err().unwrap();
        assert!(error.starts_with("line 2") && !error.contains("hunter2"));
        assert!(Tokens::parse("# none yet").is_err());
    }
}
