//! Copies a hand-written parser, or its kit, with calls to `study::probe` put in.
//!
//! The original stays as it is, so it costs nothing and reads as if there were no tracing. The
//! copy is made from its syntax tree, so its layout and its comments do not matter.

use quote::{ToTokens, quote};
use syn::{FnArg, ImplItem, Item, ItemFn, Pat, ReturnType, Type, UseTree, parse_quote};

use crate::source::File;

pub(crate) fn copy(file: &File) -> String {
    // rustc will report a syntax error in the original, with its place.
    let Ok(syn::File { mut items, .. }) = syn::parse_file(&file.text) else { return String::new() };
    if file.is_kit() {
        trace_tokens(&mut items);
    } else {
        for item in &mut items {
            match item {
                Item::Use(import) => use_traced_kit(&mut import.tree),
                Item::Fn(function) => trace_calls(function),
                _ => {}
            }
        }
    }
    quote!(#(#items)*).to_string()
}

/// Makes the cursor's `advance` report each token that it moves to.
fn trace_tokens(kit: &mut [Item]) {
    let members = kit.iter_mut().flat_map(|item| match item {
        Item::Impl(block) => block.items.as_mut_slice(),
        _ => &mut [],
    });
    let mut methods = members.filter_map(|member| match member {
        ImplItem::Fn(method) => Some(method),
        _ => None,
    });
    let advance = methods.find(|method| method.sig.ident == "advance").expect("a cursor advances");
    // The copy need not be quick, and it compiles sooner with one `advance`.
    advance.attrs = vec![parse_quote!(#[inline(never)])];
    advance.block.stmts.push(parse_quote!(crate::study::probe::moved_to(self.start, self.end);));
}

/// Turns `kit::…` in an import into `study::kit::…`.
fn use_traced_kit(tree: &mut UseTree) {
    match tree {
        UseTree::Path(path) if path.ident == "kit" => *tree = parse_quote!(study::#path),
        UseTree::Path(path) => use_traced_kit(&mut path.tree),
        UseTree::Group(group) => group.items.iter_mut().for_each(use_traced_kit),
        UseTree::Name(_) | UseTree::Rename(_) | UseTree::Glob(_) => {}
    }
}

/// Makes a function that takes the parser report its call and its return, and `binds_tighter` its
/// answer. A parameter of type `u8` is a level of precedence.
fn trace_calls(function: &mut ItemFn) {
    let name = function.sig.ident.to_string();
    let returns: Type = match &function.sig.output {
        ReturnType::Type(_, returns) => (**returns).clone(),
        ReturnType::Default => parse_quote!(()),
    };
    let levels = parameters(function, "u8");
    let (before, after) = if let ("binds_tighter", [level, floor]) = (&*name, &levels[..]) {
        (quote!(), quote!(probe::compared(#level, #floor, result);))
    } else if parameters(function, "Parser").is_empty() {
        return;
    } else {
        let floor = levels.first().map_or(quote!(None), |level| quote!(Some(#level)));
        let value = match is_named(&returns, "Parsed") {
            true => quote!(result.as_ref().ok()),
            false => quote!(Some(&result)),
        };
        (
            quote!(probe::called(#name, #floor);),
            quote!(probe::returned(#value.map(|value| value.small_tree()));),
        )
    };
    let body = function.block.to_token_stream();
    // In a closure, `?` and `return` leave only the body.
    *function.block = parse_quote!({
        use crate::study::probe::{self, NotANode};
        #before
        let result = (|| -> #returns #body)();
        #after
        result
    });
}

/// The parameters whose type has this name.
fn parameters<'f>(function: &'f ItemFn, type_name: &str) -> Vec<&'f Pat> {
    let of_that_type = |input: &'f FnArg| match input {
        FnArg::Typed(typed) if is_named(&typed.ty, type_name) => Some(&*typed.pat),
        _ => None,
    };
    function.sig.inputs.iter().filter_map(of_that_type).collect()
}

/// `Parser`, `Parser<'a>` and `&mut Parser<'a>` are all named `Parser`.
fn is_named(type_: &Type, name: &str) -> bool {
    match type_ {
        Type::Reference(reference) => is_named(&reference.elem, name),
        Type::Path(path) => path.path.segments.last().is_some_and(|last| last.ident == name),
        _ => false,
    }
}
