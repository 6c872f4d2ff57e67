//! The design that the folders show is the one that the code has.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;
use syn::visit::Visit;

const ROOTS: [&str; 2] = ["src/lib.rs", "src/bin/dpart/main.rs"];

/// The names that lead from a crate's root to a module, or to something in one.
type Names = Vec<String>;

#[derive(Default)]
struct Module {
    file: PathBuf,
    /// Every path that its code has, as written.
    paths: Vec<Names>,
    /// The path behind each name that a `use` brings in.
    imports: BTreeMap<String, Names>,
    children: Vec<String>,
}

fn is_for_tests(attributes: &[syn::Attribute]) -> bool {
    attributes.iter().any(|attribute| match &attribute.meta {
        syn::Meta::List(list) => list.path.is_ident("cfg") && list.tokens.to_string() == "test",
        _ => false,
    })
}

impl Module {
    fn import(&mut self, mut path: Names, tree: &syn::UseTree, is_export: bool) {
        let (last, name) = match tree {
            syn::UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.import(path, &step.tree, is_export);
            }
            syn::UseTree::Group(group) => {
                for tree in &group.items {
                    self.import(path.clone(), tree, is_export);
                }
                return;
            }
            syn::UseTree::Glob(_) => return self.paths.push(path),
            syn::UseTree::Name(name) => (&name.ident, &name.ident),
            syn::UseTree::Rename(rename) => (&rename.ident, &rename.rename),
        };
        if last != "self" {
            path.push(last.to_string());
        }
        let name = if name == "self" { path[path.len() - 1].clone() } else { name.to_string() };
        // To pass a name on is not to depend on it.
        if !is_export {
            self.paths.push(path.clone());
        }
        self.imports.insert(name, path);
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.import(Vec::new(), &item.tree, !matches!(item.vis, syn::Visibility::Inherited));
    }

    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        if item.content.is_none() && !is_for_tests(&item.attrs) {
            self.children.push(item.ident.to_string());
        }
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        self.paths.push(path.segments.iter().map(|step| step.ident.to_string()).collect());
        syn::visit::visit_path(self, path);
    }
}

/// The modules of a crate, without its tests.
struct Crate(BTreeMap<Names, Module>);

impl Crate {
    fn read(root: &str) -> Self {
        let (mut modules, mut pending) = (BTreeMap::new(), vec![(Vec::new(), PathBuf::from(root))]);
        while let Some((names, file)) = pending.pop() {
            let mut module = Module { file: file.clone(), ..Module::default() };
            module.visit_file(&syn::parse_file(&fs::read_to_string(&file).unwrap()).unwrap());
            for child in &module.children {
                let folder = file.with_file_name(child);
                let file = if folder.is_dir() {
                    folder.join("mod.rs")
                } else {
                    folder.with_extension("rs")
                };
                pending.push(([&names[..], std::slice::from_ref(child)].concat(), file));
            }
            modules.insert(names, module);
        }
        Self(modules)
    }

    /// The module that defines what a path names, as seen from the module `here`.
    fn home_of(&self, mut here: Names, path: &[String]) -> Names {
        for (place, name) in path.iter().enumerate() {
            let module = &self.0[&here];
            if name == "crate" {
                here.clear();
            } else if name == "super" {
                here.pop();
            } else if module.children.contains(name) {
                here.push(name.clone());
            } else if let Some(import) = module.imports.get(name)
                && import[0] != *name
            {
                return self.home_of(here, &[import, &path[place + 1..]].concat());
            } else {
                break;
            }
        }
        here
    }

    /// Each module with another that defines something that it names.
    fn dependencies(&self) -> BTreeSet<(Names, Names)> {
        let mut pairs = BTreeSet::new();
        for (names, module) in &self.0 {
            for path in &module.paths {
                // Any other lone word is a variable, though a module may have its name.
                if path.len() > 1 || module.imports.contains_key(&path[0]) {
                    pairs.insert((names.clone(), self.home_of(names.clone(), path)));
                }
            }
        }
        pairs.retain(|(user, used)| user != used);
        pairs
    }
}

/// The sets of modules in which each depends on every other, if only by way of the rest.
fn circles(dependencies: &BTreeSet<(Names, Names)>) -> Vec<Vec<String>> {
    let (mut graph, mut nodes) = (DiGraph::<String, ()>::new(), BTreeMap::new());
    for (user, used) in dependencies {
        let [user, used] = [user, used]
            .map(|names| *nodes.entry(names).or_insert_with(|| graph.add_node(names.join("::"))));
        graph.add_edge(user, used, ());
    }
    let circles = tarjan_scc(&graph).into_iter().filter(|nodes| nodes.len() > 1);
    circles.map(|nodes| nodes.iter().map(|&node| graph[node].clone()).collect()).collect()
}

#[test]
fn no_files_depend_on_each_other_in_a_circle() {
    for root in ROOTS {
        let mut dependencies = Crate::read(root).dependencies();
        assert_eq!(circles(&dependencies), Vec::<Vec<String>>::new());

        assert!(dependencies.len() > 200, "imports must be seen at all");
        let (user, used) = dependencies.last().unwrap().clone();
        dependencies.insert((used, user));
        assert_eq!(circles(&dependencies).len(), 1);
    }
}

/// Each module that a file declares, with the number of its paragraph.
fn layers(file: &Path) -> BTreeMap<String, usize> {
    let (text, mut layers) = (fs::read_to_string(file).unwrap().replace('\r', ""), BTreeMap::new());
    for (layer, paragraph) in text.split("\n\n").enumerate() {
        let modules = paragraph
            .lines()
            .filter_map(|line| line.trim_start_matches("pub ").strip_prefix("mod "));
        layers.extend(modules.map(|module| (module.trim_end_matches(';').into(), layer)));
    }
    layers
}

#[test]
fn imports_between_folders_run_one_way() {
    for (root, parent) in [(ROOTS[0], vec![]), (ROOTS[0], vec!["solve".into()]), (ROOTS[1], vec![])]
    {
        let modules = Crate::read(root);
        let (layers, mut checked) = (layers(&modules.0[&parent].file), 0);
        for (user, used) in modules.dependencies() {
            if let [Some([from, ..]), Some(to)] =
                [&user, &used].map(|names| names.strip_prefix(&parent[..]))
                && to.first() != Some(from)
            {
                let is_earlier = to.first().is_some_and(|to| layers[to] < layers[from]);
                assert!(is_earlier, "{} uses crate::{}", user.join("::"), used.join("::"));
                checked += 1;
            }
        }
        assert!(checked > 50, "imports must be seen at all");
    }
}

#[test]
fn the_enumerator_uses_nothing_but_support() {
    let dependencies = Crate::read(ROOTS[0]).dependencies();
    let of_enumerator =
        dependencies.iter().filter(|(user, _)| user.first().is_some_and(|top| top == "enumerate"));
    let used =
        BTreeSet::from_iter(of_enumerator.map(|(_, used)| used.first().map_or("", String::as_str)));
    assert_eq!(used, ["enumerate", "support"].into());
}

/// With `..`, a pattern would go on compiling beside a constraint that its engine knows nothing of.
#[test]
fn each_engine_names_every_constraint() {
    let mut engines = BTreeSet::new();
    for Module { file, .. } in Crate::read(ROOTS[0]).0.into_values() {
        for pattern in fs::read_to_string(&file).unwrap().split("let Constraints {").skip(1) {
            assert!(!pattern.split('}').next().unwrap().contains(".."), "{}", file.display());
            engines.insert(file.clone());
        }
    }
    let expected = [
        "solve/exact/engines/fill/engine.rs",
        "solve/exact/engines/lagrange/tree.rs",
        "solve/exact/engines/sweep/mod.rs",
        "problem/symmetry/items.rs",
        "problem/tables/mod.rs",
        "solve/local/arrangement.rs",
        "solve/state/placement.rs",
    ];
    assert_eq!(engines, expected.map(|file| Path::new("src").join(file)).into());
}
