package a

import o "os" // Note

type A struct {
	x, y int `k:"v"`
	*io.B
}
type I interface{ M() }

// Doc
func NewA() { recover() }
func (a *A) Run(n int, v ...T) (err error) {
	f := func() { panic("hi") }
	for _, i := range v {
		if i {
			return o.show(42, g[T](i))
		}
	}
}
