//! Compiles the C++ shim around Clp.

use std::env;

fn main() {
    println!("cargo:rerun-if-changed=src/lp/shim.cpp");
    let headers = env::var_os("DEP_CLP_INCLUDE").unwrap_or_default();
    let mut build = cc::Build::new();
    build.cpp(true).std("c++14").opt_level(2).debug(false).warnings(false);
    build.includes(env::split_paths(&headers));
    // Clp's headers must see the settings that Clp itself was built with.
    for setting in ["NDEBUG", "HAVE_CMATH", "HAVE_CFLOAT", "HAVE_STDINT_H", "COIN_HAS_COINUTILS"] {
        build.define(setting, None);
    }
    build.file("src/lp/shim.cpp").compile("eulerize_shim");
}
