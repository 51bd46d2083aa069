//! Prints the vector level in use. Try it with `BITPRESS_SIMD=scalar` too.

fn main() {
    println!("vector level: {}", bitpress_cpu::level());
}
