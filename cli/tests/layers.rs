//! Holds every crate to its layers: imports go downwards and never in a circle, only some crates
//! use each other, and what promises to do no I/O does none.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::{Path, PathBuf},
};

use syn::{UseTree, visit::Visit};

/// Each crate's folder, and the crates of ours that it may depend on.
const CRATES: [(&str, &[&str]); 8] = [
    ("grammars", &[]),
    ("pest-reader", &["grammars"]),
    ("parsers", &["grammars"]),
    ("harness", &["grammars"]),
    ("codegen", &["grammars"]),
    ("benches", &["grammars", "parsers", "harness"]),
    ("fuzz", &["grammars", "pest-reader", "parsers", "harness"]),
    ("cli", &["grammars", "pest-reader", "parsers", "harness", "codegen", "benches"]),
];

/// From the top down. In the other crates any order will do, as long as there is one.
const LAYERS: [(&str, &[&str]); 2] = [
    ("cli", &["commands", "server", "book", "work", "views", "system", "text"]),
    (
        "grammars",
        &[
            "parts",
            "transform",
            "read",
            "parse",
            "explicit",
            "analysis",
            "model",
            "automata",
            "text",
        ],
    ),
];

/// The modules that do no I/O, and what they therefore cannot name.
const PURE: [(&str, &str); 5] = [
    ("cli", "crate::views"),
    ("cli", "crate::text"),
    ("codegen", "crate"),
    ("grammars", "crate"),
    ("pest-reader", "crate"),
];
const IMPURE: [&str; 6] =
    ["crate::system", "std::io", "std::fs", "std::env", "std::net", "std::process"];
const IMPURE_METHODS: [&str; 2] = ["report", "report_in"];

/// Such as `crate::views::tree`.
type Module = String;

const ROOT: &str = "crate";

/// For each module, the others that it names.
type Imports = BTreeMap<Module, BTreeSet<Module>>;

/// What one file names.
#[derive(Default)]
struct Names {
    paths: Vec<Vec<String>>,
    /// The path behind each name that a `use` brings in.
    used: BTreeMap<String, Vec<String>>,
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
                path.push(ident.to_string());
                self.used.insert(ident.to_string(), path.clone());
                self.paths.push(path);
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
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let mut names = Names::default();
            names.visit_file(&syn::parse_file(&fs::read_to_string(&path).unwrap()).unwrap());
            let own = if ["mod", "lib", "main"].contains(&stem) {
                module.to_owned()
            } else {
                format!("{module}::{stem}")
            };
            files.insert(own, names);
        }
    }
}

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name)
}

fn files(name: &str) -> BTreeMap<Module, Names> {
    let mut files = BTreeMap::new();
    read(&folder(name).join("src"), ROOT, &mut files);
    files
}

/// The file that `path` leads to from the file `from`, and the name that it asks of it.
fn target(files: &BTreeMap<Module, Names>, from: &str, path: &[String]) -> (Module, String) {
    let mut steps: Vec<&str> = from.split("::").collect();
    for step in path {
        match step.as_str() {
            "crate" => steps.truncate(1),
            "super" => steps.truncate(1.max(steps.len() - 1)),
            "self" => {}
            name => steps.push(name),
        }
    }
    let length = (1..=steps.len()).rfind(|&n| files.contains_key(&steps[..n].join("::"))).unwrap();
    (steps[..length].join("::"), steps.get(length).copied().unwrap_or_default().into())
}

/// With `through_root`, a name that the crate exports counts for the file that it comes from.
fn imports(name: &str, through_root: bool) -> Imports {
    let files = files(name);
    let home = |from: &str, path: &[String]| {
        let (to, name) = target(&files, from, path);
        let exported = files[ROOT].used.get(&name).filter(|_| through_root && to == ROOT);
        exported.map_or(to, |path| target(&files, ROOT, path).0)
    };
    let of_file = |(from, names): (&Module, &Names)| {
        let homes = names.paths.iter().map(|path| home(from, path));
        (from.clone(), homes.filter(|to| to != from && to != ROOT).collect())
    };
    files.iter().filter(|(module, _)| *module != ROOT).map(of_file).collect()
}

fn layer(module: &str) -> &str {
    module.split("::").nth(1).unwrap()
}

/// What is left when all that imports nothing, or is imported by nothing, is taken away.
fn circles(mut imports: Imports) -> Imports {
    loop {
        let before = imports.clone();
        imports.retain(|module, targets| {
            targets.retain(|to| before.contains_key(to));
            !targets.is_empty() && before.values().any(|targets| targets.contains(module))
        });
        if imports == before {
            return imports;
        }
    }
}

/// The two files or folders, side by side in one folder, that an import goes between. There are
/// none between a module and one inside it, as a child may use what its parents define.
fn neighbours(from: &str, to: &str) -> Option<[Module; 2]> {
    let depth = from.split("::").zip(to.split("::")).position(|(one, other)| one != other)?;
    Some([from, to].map(|module| Vec::from_iter(module.split("::").take(depth + 1)).join("::")))
}

#[test]
fn imports_go_downwards() {
    assert!(imports("cli", true)["crate::commands::parse"].contains("crate::work::lang"));
    assert!(imports("grammars", true)["crate::analysis::sets"].contains("crate::model::bnf"));
    let mut upwards = Vec::new();
    for (name, layers) in LAYERS {
        let height = |module: &str| {
            let index = layers.iter().position(|&known| known == layer(module));
            index.unwrap_or_else(|| panic!("{module} of {name} is in no layer"))
        };
        for (from, targets) in imports(name, true) {
            let above = targets.iter().filter(|to| height(to) < height(&from));
            upwards.extend(above.map(|to| format!("in {name}, {from} imports {to}")));
        }
    }
    assert!(upwards.is_empty(), "{upwards:#?}");
}

#[test]
fn no_files_or_folders_import_each_other_in_a_circle() {
    let of_crate = |name: &str| {
        let mut between = Imports::new();
        for through_root in [false, true] {
            for (from, targets) in imports(name, through_root) {
                // In one layer, public types may hold each other, as a grammar and its rules do.
                let counted =
                    targets.iter().filter(|to| !through_root || layer(to) != layer(&from));
                for [from, to] in counted.filter_map(|to| neighbours(&from, to)) {
                    between.entry(from).or_default().insert(to);
                }
            }
        }
        circles(between)
    };
    let found = CRATES.map(|(name, _)| (name, of_crate(name)));
    let found: Vec<_> = found.iter().filter(|(_, circles)| !circles.is_empty()).collect();
    assert!(found.is_empty(), "there are circles among {found:#?}");
}

#[test]
fn a_crate_depends_only_on_those_that_it_may() {
    let metadata = std::process::Command::new(env!("CARGO"))
        .args(["metadata", "--no-deps", "--format-version", "1"])
        .output();
    let metadata: serde_json::Value = serde_json::from_slice(&metadata.unwrap().stdout).unwrap();
    let packages = metadata["packages"].as_array().unwrap();
    assert_eq!(packages.len(), CRATES.len());
    for package in packages {
        let name = package["name"].as_str().unwrap().strip_prefix("quartet-").unwrap_or("cli");
        let (_, allowed) = CRATES.iter().find(|(known, _)| *known == name).unwrap();
        let dependencies = package["dependencies"].as_array().unwrap().iter();
        for used in dependencies.filter(|one| one["kind"] != "dev") {
            let used = used["name"].as_str().unwrap();
            let may = match used.strip_prefix("quartet-") {
                Some(ours) => allowed.contains(&ours),
                None => name == "pest-reader" || !["pest_meta", "pest_vm"].contains(&used),
            };
            assert!(may, "{name} depends on {used}");
        }
    }
}

#[test]
fn what_is_pure_does_no_io() {
    for (name, pure) in PURE {
        let is_pure = |module: &str| module.starts_with(pure) && !module.ends_with("::tests");
        for (module, names) in files(name).iter().filter(|(module, _)| is_pure(module)) {
            for start in names.paths.iter().map(|path| path[..path.len().min(2)].join("::")) {
                assert!(!IMPURE.contains(&start.as_str()), "{module} of {name} uses {start}");
            }
            for method in names.methods.iter().filter(|_| name == "cli") {
                assert!(!IMPURE_METHODS.contains(&method.as_str()), "{module} calls `{method}`");
            }
        }
    }
}
