//! Lifts forced inlining.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

/// Makes every `#[inline(always)]` in `code` depend on debug assertions.
pub(crate) fn only_with_debug_assertions(code: TokenStream) -> TokenStream {
    let lifted = |token: TokenTree| {
        let TokenTree::Group(group) = token else { return token };
        let is_forcing = group.delimiter() == Delimiter::Bracket
            && group.stream().to_string().replace(' ', "") == "inline(always)";
        let inner = match is_forcing {
            true => quote!(cfg_attr(debug_assertions, inline(always))),
            false => only_with_debug_assertions(group.stream()),
        };
        let mut lifted = Group::new(group.delimiter(), inner);
        lifted.set_span(group.span());
        lifted.into()
    };
    code.into_iter().map(lifted).collect()
}
