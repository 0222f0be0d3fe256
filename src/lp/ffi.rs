//! The functions of `shim.cpp`.

use std::ffi::{c_int, c_void};

use clp_src as _;

/// Clp's model, known only by its address.
#[repr(C)]
pub struct Clp([u8; 0]);

pub type Stop = unsafe extern "C" fn(*const c_void) -> bool;

unsafe extern "C" {
    pub safe fn eulerize_lp_new() -> *mut Clp;
    pub fn eulerize_lp_free(lp: *mut Clp);
    pub fn eulerize_lp_add_rows(
        lp: *mut Clp,
        count: c_int,
        lower: *const f64,
        upper: *const f64,
        starts: *const c_int,
        columns: *const c_int,
        entries: *const f64,
    );
    pub fn eulerize_lp_add_columns(
        lp: *mut Clp,
        count: c_int,
        lower: *const f64,
        upper: *const f64,
        costs: *const f64,
        starts: *const c_int,
        rows: *const c_int,
        entries: *const f64,
    );
    pub fn eulerize_lp_delete_rows(lp: *mut Clp, count: c_int, rows: *const c_int);
    pub fn eulerize_lp_delete_columns(lp: *mut Clp, count: c_int, columns: *const c_int);
    pub fn eulerize_lp_set_column_bounds(lp: *mut Clp, column: c_int, lower: f64, upper: f64);
    pub fn eulerize_lp_entries(lp: *mut Clp) -> c_int;
    pub fn eulerize_lp_set_basis(lp: *mut Clp, status: *const u8);
    pub fn eulerize_lp_get_basis(lp: *mut Clp, status: *mut u8) -> bool;
    pub fn eulerize_lp_solve(
        lp: *mut Clp,
        primal: bool,
        cutoff: f64,
        stop: Stop,
        context: *const c_void,
        objective: *mut f64,
        pivots: *mut c_int,
        values: *mut f64,
        reduced_costs: *mut f64,
        activities: *mut f64,
        duals: *mut f64,
    ) -> c_int;
    pub fn eulerize_lp_probe(
        lp: *mut Clp,
        count: c_int,
        rows: *const c_int,
        lower: *const f64,
        upper: *const f64,
        limit: c_int,
        cutoff: f64,
        stop: Stop,
        context: *const c_void,
        objectives: *mut f64,
    ) -> c_int;
}
