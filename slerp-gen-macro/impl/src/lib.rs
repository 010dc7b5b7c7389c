//! The procedural macro behind `slerp_gen_macro::fast_slerp!`. Depend on that crate instead.

mod arithmetic;
mod expand;
mod options;
mod select;

use options::Options;
use proc_macro::TokenStream;
use syn::parse::{ParseStream, Parser};

/// Takes the path of the runtime crate as one token, then the caller's options.
#[doc(hidden)]
#[proc_macro]
pub fn fast_slerp(input: TokenStream) -> TokenStream {
    let mut input = proc_macro2::TokenStream::from(input).into_iter();
    let runtime = input.next().into_iter().collect();
    let mut options = Options::default();
    let parsed = (|stream: ParseStream<'_>| options.parse(stream)).parse2(input.collect());
    match parsed.and_then(|()| select::table(&options)) {
        Ok(selection) => expand::items(&runtime, &options, &selection),
        // Still define the items, so that their uses do not bury the one real error.
        Err(error) => {
            let mut tokens = error.into_compile_error();
            tokens.extend(expand::items(&runtime, &options, &select::stand_in(&options)));
            tokens
        }
    }
    .into()
}
