import a from "hi"; // Note
interface I { p: Map<K, number>; m(): void }
/** Doc */ @tag abstract class A {
  private g = () => 42;
  constructor(private q: T, ...rest: T[]) { throw new E(); }
  run(n?: T) { for (const i of v) if (i) return io.show<T>(i); }
}
export function f() { try {} catch (e) {} }
