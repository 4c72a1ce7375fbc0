//! `#[linear]` on a type alias, which speaks for the type that it names.

use super::adopted::Adoption;
use super::{all_arguments, inherited};
use crate::base::syntax::{compile_error, peel_type, segment, unraw};
use crate::parse::item::{Attribute, Item};
use crate::parse::options::{Options, Target};
use crate::parse::survey::limit_depth;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Error, ItemType, Type};

pub fn alias(arguments: TokenStream, mut item: Item) -> TokenStream {
    let (options, error) = Options::parse(all_arguments(arguments, &mut item), Target::Alias);
    // The bounds are those of the impls, and the alias has done its work even if nothing names it.
    item.attributes.push(Attribute::new(quote!(allow(dead_code, type_alias_bounds))));
    let tokens = item.to_token_stream();
    let impls = match error.map_or_else(|| limit_depth(&tokens), Err) {
        Err(error) => compile_error(error),
        // An alias that does not parse has rustc's own error.
        Ok(()) => syn::parse2(tokens.clone()).map(|alias| impls(&alias, &options)).unwrap_or_default(),
    };
    quote!(#tokens #impls)
}

fn impls(alias: &ItemType, options: &Options) -> TokenStream {
    let adoption = Adoption { name: &alias.ident, generics: &alias.generics, options };
    let impls = match &options.inherit {
        Some(parameters) if !parameters.is_empty() => {
            let (known, error) = inherited(&alias.generics, parameters, "");
            let mut names = vec![unraw(&alias.ident)];
            if let Type::Path(named) = peel_type(&alias.ty) {
                names.push(segment(&named.path, 0));
            }
            error.unwrap_or_else(|| adoption.around(&known, &names))
        }
        None if options.is_adopted() => adoption.itself(),
        _ => match adoption.records().filter(|_| options.inherit.is_none()) {
            Some(records) => records,
            None => {
                let message = "a `#[linear]` alias must name the methods that end its type, in `consumed_by(..)` or \
                               `finished_by(..)`; or, for a container, the parameter that it holds, in `inherit(T)`";
                return compile_error(Error::new(alias.ident.span(), message));
            }
        },
    };
    let private = options.krate.private();
    quote! {
        #[allow(deprecated, single_use_lifetimes, reason = "the alias itself gets these lints")]
        const _: () = {
            use #private as __linear;
            #impls
        };
    }
}
