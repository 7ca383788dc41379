fn main() {
    // The rules are embedded by a macro that cannot tell Cargo about new or changed files.
    println!("cargo::rerun-if-changed=rules");
}
