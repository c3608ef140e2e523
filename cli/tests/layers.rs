//! Holds `src` to its layers: imports go downwards and never in a circle, and views do no I/O.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

use syn::{UseTree, visit::Visit};

/// From the top down.
const LAYERS: [&str; 7] = ["commands", "server", "book", "work", "views", "system", "text"];

/// The layers that do no I/O, and what they therefore cannot name.
const PURE: [&str; 2] = ["views", "text"];
const IMPURE: [&str; 6] =
    ["crate::system", "std::io", "std::fs", "std::env", "std::net", "std::process"];
const IMPURE_METHODS: [&str; 2] = ["report", "report_in"];

/// Such as `crate::views::tree`.
type Module = String;

/// What one file names.
#[derive(Default)]
struct Names {
    paths: Vec<Vec<String>>,
    methods: Vec<String>,
}

impl Names {
    fn add_use(&mut self, mut path: Vec<String>, tree: &UseTree) {
        match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                self.add_use(path, &step.tree);
            }
            UseTree::Group(group) => {
                group.items.iter().for_each(|item| self.add_use(path.clone(), item));
            }
            UseTree::Name(syn::UseName { ident })
            | UseTree::Rename(syn::UseRename { ident, .. }) => {
                self.paths.push([path, vec![ident.to_string()]].concat());
            }
            UseTree::Glob(_) => self.paths.push(path),
        }
    }
}

impl Visit<'_> for Names {
    fn visit_use_tree(&mut self, tree: &UseTree) {
        self.add_use(Vec::new(), tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.paths.push(path.segments.iter().map(|step| step.ident.to_string()).collect());
        syn::visit::visit_path(self, path);
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        self.methods.push(call.method.to_string());
        syn::visit::visit_expr_method_call(self, call);
    }

    // `pub(in crate::work)` imports nothing.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}
}

fn read(folder: &Path, module: &str, files: &mut BTreeMap<Module, Names>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap();
        if path.is_dir() {
            read(&path, &format!("{module}::{stem}"), files);
        } else if path.extension().is_some_and(|extension| extension == "rs") && stem != "main" {
            let mut names = Names::default();
            names.visit_file(&syn::parse_file(&fs::read_to_string(&path).unwrap()).unwrap());
            let own = if stem == "mod" { module.to_owned() } else { format!("{module}::{stem}") };
            files.insert(own, names);
        }
    }
}

fn files() -> BTreeMap<Module, Names> {
    let mut files = BTreeMap::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "crate", &mut files);
    files
}

/// For each file, the other files that it names.
fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let files = files();
    let target = |from: &str, path: &[String]| {
        let mut steps: Vec<&str> = from.split("::").collect();
        for step in path {
            match step.as_str() {
                "crate" => steps.truncate(1),
                "super" => drop(steps.pop()),
                "self" => {}
                name => steps.push(name),
            }
        }
        let prefixes = (1..=steps.len()).rev().map(|length| steps[..length].join("::"));
        prefixes.into_iter().find(|module| files.contains_key(module)).filter(|to| to != from)
    };
    let of_file =
        |from, names: &Names| names.paths.iter().filter_map(|path| target(from, path)).collect();
    files.iter().map(|(from, names)| (from.clone(), of_file(from, names))).collect()
}

fn layer(module: &str) -> usize {
    let name = module.split("::").nth(1).unwrap();
    LAYERS.iter().position(|&layer| layer == name).unwrap_or_else(|| panic!("{name} is no layer"))
}

#[test]
fn imports_go_downwards() {
    let imports = imports();
    assert!(imports["crate::commands::parse"].contains("crate::work::lang"));
    for (from, targets) in &imports {
        for to in targets {
            assert!(layer(from) <= layer(to), "{from} imports {to}, which is above it");
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut imports = imports();
    for (from, targets) in &mut imports {
        // A child may use what its parent defines.
        targets.retain(|to| to != from.rsplit_once("::").unwrap().0);
    }
    // What imports nothing, or is imported by nothing, is in no circle.
    loop {
        let before = imports.clone();
        imports.retain(|module, targets| {
            targets.iter().any(|to| before.contains_key(to))
                && before.values().any(|targets| targets.contains(module))
        });
        if imports.len() == before.len() {
            break;
        }
    }
    assert!(imports.is_empty(), "a circle among {:?}", imports.keys());
}

#[test]
fn views_do_no_io() {
    let is_pure =
        |module: &str| PURE.contains(&LAYERS[layer(module)]) && !module.ends_with("::tests");
    for (module, names) in files().iter().filter(|(module, _)| is_pure(module)) {
        for start in names.paths.iter().map(|path| path[..path.len().min(2)].join("::")) {
            assert!(!IMPURE.contains(&start.as_str()), "{module} uses {start}");
        }
        for method in &names.methods {
            assert!(!IMPURE_METHODS.contains(&method.as_str()), "{module} calls `{method}`");
        }
    }
}
