// Command mlschemas compiles the schemas to Go, with no protoc.
//
//	mlschemas ROOT
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/bufbuild/protocompile"
	gengo "google.golang.org/protobuf/cmd/protoc-gen-go/internal_gengo"
	"google.golang.org/protobuf/compiler/protogen"
	"google.golang.org/protobuf/reflect/protodesc"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/pluginpb"

	"rules_ml/proto"
)

// version is the schemas of one version of the format, and the folder of their Go.
type version struct{ schemas, folder string }

var (
	current  = version{"*.proto", "compiler/internal/pb"}
	version1 = version{"v1/*.proto", "proto/pb"}
)

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: mlschemas ROOT")
		os.Exit(2)
	}
	if err := errors.Join(current.write(os.Args[1]), version1.write(os.Args[1])); err != nil {
		fmt.Fprintln(os.Stderr, "mlschemas:", err)
		os.Exit(1)
	}
}

func (v version) write(root string) error {
	files, err := v.generate()
	if err != nil {
		return err
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(root, v.folder, name), []byte(text), 0o644); err != nil {
			return err
		}
	}
	return nil
}

// generate returns the Go file of each schema, by name.
func (v version) generate() (map[string]string, error) {
	request, err := v.parse(proto.Schemas)
	if err != nil {
		return nil, err
	}
	plugin, err := protogen.Options{}.New(request)
	if err != nil {
		return nil, err
	}
	for _, f := range plugin.Files {
		gengo.GenerateFile(plugin, f)
	}
	response := plugin.Response()
	if response.Error != nil {
		return nil, errors.New(response.GetError())
	}
	files := map[string]string{}
	for _, f := range response.File {
		files[filepath.Base(f.GetName())] = f.GetContent()
	}
	return files, nil
}

// parse makes the request that protoc would send to its plugin.
func (v version) parse(schemas fs.FS) (*pluginpb.CodeGeneratorRequest, error) {
	names, err := fs.Glob(schemas, v.schemas)
	if err != nil {
		return nil, err
	}
	compiler := protocompile.Compiler{
		Resolver:       &protocompile.SourceResolver{Accessor: func(name string) (io.ReadCloser, error) { return schemas.Open(name) }},
		SourceInfoMode: protocompile.SourceInfoStandard,
	}
	files, err := compiler.Compile(context.Background(), names...)
	if err != nil {
		return nil, err
	}
	parameter := "paths=source_relative"
	request := &pluginpb.CodeGeneratorRequest{FileToGenerate: names, Parameter: &parameter}
	added := map[string]bool{}
	var add func(f protoreflect.FileDescriptor)
	add = func(f protoreflect.FileDescriptor) {
		if added[f.Path()] {
			return
		}
		added[f.Path()] = true
		for i := range f.Imports().Len() {
			add(f.Imports().Get(i).FileDescriptor)
		}
		request.ProtoFile = append(request.ProtoFile, protodesc.ToFileDescriptorProto(f))
		parameter += ",M" + f.Path() + "=rules_ml/" + v.folder
	}
	for _, f := range files {
		add(f)
	}
	return request, nil
}
