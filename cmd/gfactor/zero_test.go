package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/decomp"
	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/dot"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/graph/graphio"
	"github.com/gfactor/gfactor/internal/algo/parallel"
)

// TestNoCallPanicsOnNilOrZero calls the library's functions, and the methods of every
// type of ours that they lead to, with each mix of nil and zero arguments.
func TestNoCallPanicsOnNilOrZero(t *testing.T) {
	calls := map[string]reflect.Value{}
	seen := map[reflect.Type]bool{}
	for _, f := range []any{
		graph.FromGonum, graph.New, graph.NewDomain, graph.ParseDomain, graph.ParseWeights, graph.ScaleWeights,
		factor.NewSolver, factor.SolveInOrder, factor.Rank, factor.StructureOf, factor.Assign, factor.NewAssigner, factor.RankAssignments,
		dmatch.Rank, dmatch.StructureOf, graphio.ReadInstance,
		factor.Applies, factor.Matching, factor.Solve, dmatch.Inspect, dmatch.Solve, dmatch.Verify,
		decomp.Decompose, decomp.NewPlan, decomp.ReadTD, decomp.Solve, decomp.WriteTD,
		bipartite.Ranking, bipartite.Solve, bipartite.WhyClosed, bipartite.WhyNot,
		graphio.Read, graphio.ReadFile, graphio.Write, graphio.ParseFormat, graphio.FormatOf,
		dot.Read, dot.Render, dot.Write, dot.WriteDecomposition,
	} {
		calls[runtime.FuncForPC(reflect.ValueOf(f).Pointer()).Name()] = reflect.ValueOf(f)
		collectMethods(reflect.TypeOf(f), seen, calls)
	}
	for _, err := range []error{&factor.InfeasibleError{}, &decomp.TooWideError{}, &decomp.ViolationError{}, &dot.ParseError{}} {
		_ = err.Error()
	}
	if _, ok := calls["*decomp.Plan.Solve"]; !ok {
		t.Fatalf("only %d calls were found", len(calls))
	}
	for name, f := range calls {
		for _, args := range emptyArguments(t.Context(), f.Type()) {
			if fault := panicOf(f, args); fault != nil && !needsReceiver(name, args) {
				t.Errorf("%s%v: %v", name, args, fault)
			}
		}
	}
}

// needsReceiver reports whether the call stores into nil, which nothing can.
func needsReceiver(name string, args []reflect.Value) bool {
	stores := strings.Contains(name, ".Unmarshal") || strings.HasPrefix(name, "*graph.Graph.Add")
	return stores && args[0].IsNil()
}

func collectMethods(t reflect.Type, seen map[reflect.Type]bool, calls map[string]reflect.Value) {
	if seen[t] || t.PkgPath() != "" && !strings.HasPrefix(t.PkgPath(), module) {
		return
	}
	seen[t] = true
	var next []reflect.Type
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice:
		next = append(next, t.Elem())
	case reflect.Func:
		next = slices.AppendSeq(slices.Collect(t.Ins()), t.Outs())
	case reflect.Struct:
		for field := range t.Fields() {
			if field.IsExported() {
				next = append(next, field.Type)
			}
		}
	}
	for method := range reflect.PointerTo(t).Methods() {
		receiver := reflect.PointerTo(t)
		if onValue, ok := t.MethodByName(method.Name); ok {
			method, receiver = onValue, t
		}
		calls[receiver.String()+"."+method.Name] = method.Func
		next = append(next, method.Type)
	}
	for _, t := range next {
		collectMethods(t, seen, calls)
	}
}

// emptyArguments lists each way to give f zero values, and pointers to them.
func emptyArguments(ctx context.Context, f reflect.Type) [][]reflect.Value {
	lists := [][]reflect.Value{nil}
	for i := range f.NumIn() {
		t := f.In(i)
		values := []reflect.Value{reflect.Zero(t)}
		switch {
		case f.IsVariadic() && i == f.NumIn()-1:
			continue
		case t == reflect.TypeFor[context.Context]():
			values[0] = reflect.ValueOf(ctx)
		case t == reflect.TypeFor[io.Writer]():
			values = append(values, reflect.ValueOf(io.Discard))
		case t.Kind() == reflect.Pointer:
			values = append(values, reflect.New(t.Elem()))
		}
		var longer [][]reflect.Value
		for _, list := range lists {
			for _, value := range values {
				longer = append(longer, append(slices.Clone(list), value))
			}
		}
		lists = longer
	}
	return lists
}

// panicOf returns the panic of a call, even one that the call turns into an error.
func panicOf(f reflect.Value, args []reflect.Value) (fault error) {
	defer func() {
		if cause := recover(); cause != nil {
			fault = fmt.Errorf("panic: %v", cause)
		}
	}()
	for _, result := range f.Call(args) {
		if err, ok := reflect.TypeAssert[error](result); ok {
			if p, ok := errors.AsType[*parallel.Panic](err); ok {
				return p
			}
		}
	}
	return nil
}
