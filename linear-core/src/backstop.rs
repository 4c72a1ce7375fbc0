//! What a linear type's `Drop` does: refuse to link, or panic.
//!
//! `cargo linear` reads the sentence, the statics and the path of [`dropped`] from compiled code.

#![allow(unexpected_cfgs, reason = "`cargo linear` alone sets `cargo_linear`, and for this crate alone")]

/// Whether a linear type's `Drop` may hold the link symbol in this build.
#[cfg(feature = "std")]
pub(crate) const USES_LINK_SYMBOL: bool =
    cfg!(all(panic = "abort", not(any(feature = "runtime-only", target_family = "wasm"))));

/// The body of a linear type's `Drop`.
///
/// Unwinding adds a drop to every call made while a value is live, so the link symbol can only be
/// used when panics abort. That `cfg` is read in the crate that declares the type.
#[cfg(not(any(feature = "runtime-only", target_family = "wasm")))]
#[doc(hidden)]
#[macro_export]
macro_rules! __backstop {
    ($value:expr, $sentence:literal) => {{
        #[cfg(panic = "abort")]
        {
            // SAFETY: nothing defines the symbol, so no program that holds this call can run.
            unsafe extern "C" {
                #[link_name = $sentence]
                safe fn dropped();
            }
            // An ELF shared library may leave a symbol for the loader to find, unless it is hidden.
            // The directive stands here so that it is in every object file that holds the call.
            #[cfg(all(
                any(target_os = "linux", target_os = "android", target_os = "freebsd"),
                any(
                    target_arch = "x86",
                    target_arch = "x86_64",
                    target_arch = "arm",
                    target_arch = "aarch64",
                    target_arch = "riscv32",
                    target_arch = "riscv64",
                    target_arch = "loongarch64",
                    target_arch = "s390x",
                ),
            ))]
            // SAFETY: it emits no instruction. The sentence has no quote, backslash or line break to end the name.
            unsafe {
                ::core::arch::asm!(
                    ::core::concat!(".hidden \"", $sentence, "\""),
                    options(raw, nomem, nostack, preserves_flags),
                );
            }
            dropped();
        }
        #[cfg(not(panic = "abort"))]
        $crate::__private::dropped($value, $sentence);
    }};
}

/// The body of a linear type's `Drop`.
///
/// wasm always takes this form. It aborts on a panic without being asked, so its users have not chosen the
/// linker tier, and before Rust 1.96 an undefined symbol there is an import that fails on loading.
#[cfg(any(feature = "runtime-only", target_family = "wasm"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __backstop {
    ($value:expr, $sentence:literal) => {
        $crate::__private::dropped($value, $sentence)
    };
}

/// Invoked beside each linear type, with its name and its sentence.
#[cfg(not(cargo_linear))]
#[doc(hidden)]
#[macro_export]
macro_rules! __declared {
    ($name:ident, $sentence:literal) => {};
}

/// Marks a linear type for `cargo linear`, which must know it even if nothing ever drops one.
///
/// The static holds the sentence, and its debug info gives the module that declares the type.
#[cfg(cargo_linear)]
#[doc(hidden)]
#[macro_export]
macro_rules! __declared {
    ($name:ident, $sentence:literal) => {
        #[used]
        static __LINEAR_TYPE: [::core::primitive::u8; $sentence.len()] = *$sentence.as_bytes().first_chunk().unwrap();
    };
}

// `cargo linear` calls no build clean unless it finds the first of these.
#[cfg(all(cargo_linear, not(feature = "runtime-only")))]
#[used]
static __LINEAR_SYMBOL_ON: u8 = 1;
#[cfg(all(cargo_linear, feature = "runtime-only"))]
#[used]
static __LINEAR_SYMBOL_OFF: u8 = 1;

/// Panics with `sentence`, unless the thread is unwinding already: a second panic would abort.
/// A stand-in that a fallback left behind is no leak.
#[cold]
pub fn dropped<T>(value: &T, sentence: &'static str) {
    if crate::fallback::is_vacated(value) {
        return;
    }
    #[cfg(feature = "std")]
    if std::thread::panicking() {
        return;
    }
    panic!("{sentence}");
}
