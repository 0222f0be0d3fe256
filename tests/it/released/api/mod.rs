//! The public Rust API of commit 2d21fc7, item by item. Each line becomes code that uses the item as
//! a caller could, so a change that breaks a caller does not compile. Lines are only ever added.

#![allow(dead_code, clippy::ptr_arg, clippy::extra_unused_lifetimes)]

/// Each type has at least these traits.
macro_rules! traits {
    ($($(for[$($generics:tt)*])? ($type:ty) [$($bounds:tt)*];)*) => {$(
        const _: () = {
            fn has<T: $($bounds)*>() {}
            fn caller<$($($generics)*)?>() {
                has::<$type>();
            }
        };
    )*};
}

/// Each struct has these public fields, and unless `..` follows, no other.
macro_rules! fields {
    ($($name:ident $([$($lifetime:lifetime)? $($T:ident $(: $bound:path)?),*])?
        { $($field:ident: $type:ty),* } $(..$(@$open:tt)?)?;)*) => {$(
        const _: () = {
            fn caller<$($($lifetime)? $($T $(: $bound)?),*)?>(
                value: $name<$($($lifetime)? $($T),*)?>,
            ) -> ($($type,)*) {
                let $name { $($field,)* $(..$($open)?)? } = value;
                ($($field,)*)
            }
        };
    )*};
}

/// Each enum has these variants, and unless `..` follows, no other.
macro_rules! variants {
    ($($name:ident {
        $($variant:ident $(($($item:ty),*))? $({ $($field:ident: $type:ty),* })?),*
    } $(..$(@$open:tt)?)?;)*) => {$(
        const _: () = {
            $(
                $(const _: fn($($item),*) -> $name = $name::$variant;)?
                $(const _: fn($($type),*) -> $name = |$($field),*| $name::$variant { $($field),* };)?
            )*
            fn exhaustive(value: $name) {
                match value {
                    $($name::$variant { .. } => {})*
                    $(_ $($open)? => {})?
                }
            }
        };
    )*};
}

/// Each function can be called with these arguments, and gives this.
macro_rules! functions {
    ($($([$constness:tt])? fn $($path:ident)::+ $([$($generics:tt)*])?
        ($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {$(
        const _: () = {
            $($constness)? fn caller<$($($generics)*)?>($($argument: $type),*) $(-> $result)? {
                $($path)::+($($argument),*)
            }
        };
    )*};
}

mod formats;
mod maps;
mod root;
mod theory;
