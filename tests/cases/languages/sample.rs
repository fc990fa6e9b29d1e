use std::io; // Plain
/// Note
#[derive(Debug)]
pub struct A<T> { x: Vec<T> }
trait I { fn m(&self); }
impl<T> A<T> {
    fn new() -> Self { todo!() }
    fn run(&self, n: u8) -> R {
        let f = |y| y;
        for i in v { if i { return io::show(42)?; } }
        println!("hi", a.len(), vec![b + 1]);
    }
}
