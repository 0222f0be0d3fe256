//! An answer claims nothing that is not so: it says what was chosen, heeds every flag that it takes,
//! and repeats itself.

mod choices;
mod flags;
mod repeats;
