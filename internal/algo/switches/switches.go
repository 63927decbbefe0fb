// Package switches lets a benchmark or a test turn a method of the solver off by its name,
// to see what it is worth. Answers stay right with any one method off.
//
// The switches travel in a context, so that they reach every layer without being part of
// any public API.
package switches

import "context"

type key struct{}

// With returns a context in which a method runs only if on reports true for its name.
// Several goroutines may call on at once.
func With(ctx context.Context, on func(name string) bool) context.Context {
	return context.WithValue(ctx, key{}, on)
}

// Without returns a context in which every method runs but one.
func Without(ctx context.Context, off string) context.Context {
	return With(ctx, func(name string) bool { return name != off })
}

// On reports whether the method of that name may run.
func On(ctx context.Context, name string) bool {
	on, ok := ctx.Value(key{}).(func(string) bool)
	return !ok || on(name)
}
