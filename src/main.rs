use libmimalloc_sys::{mi_calloc, mi_free, mi_malloc, mi_realloc};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    let allocator = tree_sitter::Allocator {
        malloc: mi_malloc,
        calloc: mi_calloc,
        realloc: mi_realloc,
        free: mi_free,
    };
    // Parsing makes millions of small nodes: on java.base, this saves 8% of the CPU time.
    // SAFETY: the four are one family, and no thread or tree-sitter object exists yet.
    unsafe { tree_sitter::set_allocator(Some(allocator)) };
    lazuli::run_command_line()
}
