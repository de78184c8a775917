package types

// ModuleKind is the form of a module type.
type ModuleKind uint8

// The forms of module type.
const (
	// Opaque is the definition of an abstract module type.
	Opaque ModuleKind = iota
	// Structure is the type of structures with Signature.
	Structure
	// Functor is the type of functors from Param, which is nil for a generative
	// one, to Result.
	Functor
	// Named is the module type called Path.
	Named
	// Alias is the type of the module Path alone.
	Alias
)

// ModuleType is the type of a module.
type ModuleType struct {
	Kind      ModuleKind
	Signature *Signature
	Param     *Path
	Result    *ModuleType
	Path      *Path
}

// Unfold replaces the name of a module type by its definition, as long as it has one.
func (m *ModuleType) Unfold() *ModuleType {
	for seen := 0; m.Kind == Named && m.Path.ModuleType().Kind != Opaque; seen++ {
		if seen > MaxSize {
			panic(TooLarge{})
		}
		m = m.Path.ModuleType()
	}
	return m
}

// Resolve looks through names and aliases. It gives a Structure, a Functor or,
// for an abstract module type, something else.
func (m *ModuleType) Resolve() *ModuleType {
	if m = m.Unfold(); m.Kind == Alias {
		return m.Path.Canonical().ModuleType().Unfold()
	}
	return m
}

// Signature is a sequence of items: identifiers, each of which may mention those
// before it. No two have the same Space and Name.
type Signature struct {
	items   []*Path
	compute func() []*Path
	index   map[key]*Path
	members map[string][]*Path
	slots   map[*Path]int
	fields  []*Path
}

// NewStructure is the type of structures with these items.
func NewStructure(items []*Path) *ModuleType {
	return &ModuleType{Kind: Structure, Signature: &Signature{items: items}}
}

// LazyStructure is like NewStructure, but computes the items when they are first needed.
func LazyStructure(compute func() []*Path) *ModuleType {
	return &ModuleType{Kind: Structure, Signature: &Signature{compute: compute}}
}

// Items lists the items in order.
func (s *Signature) Items() []*Path {
	if compute := s.compute; compute != nil {
		s.compute = nil
		s.items = compute()
	}
	return s.items
}

// Find returns the item with that name, or nil.
func (s *Signature) Find(space Space, name string) *Path {
	if s.index == nil {
		items := s.Items()
		s.index = make(map[key]*Path, len(items))
		for _, item := range items {
			s.index[key{item.Space, item.Name}] = item
		}
	}
	return s.index[key{space, name}]
}

// Declaring lists, in order, the types that have a constructor or field with
// that name, and the extension of that name.
func (s *Signature) Declaring(name string) []*Path {
	if s.members == nil {
		s.members = map[string][]*Path{}
		for _, item := range s.Items() {
			for _, member := range Members(item) {
				s.members[member] = append(s.members[member], item)
			}
		}
	}
	return s.members[name]
}

// Members lists the constructors and fields that an item brings into scope.
func Members(item *Path) []string {
	var names []string
	switch item.Space {
	case ExtensionName:
		names = append(names, item.Name)
	case TypeName:
		for _, c := range item.Decl().Constructors {
			names = append(names, c.Name)
		}
		for _, f := range item.Decl().Fields {
			names = append(names, f.Name)
		}
	}
	return names
}

// Fields lists the items that exist at run time, in the order of a structure's block.
func (s *Signature) Fields() []*Path {
	if s.slots == nil {
		s.slots = map[*Path]int{}
		for _, item := range s.Items() {
			if !item.Static {
				s.slots[item] = len(s.fields)
				s.fields = append(s.fields, item)
			}
		}
	}
	return s.fields
}

// Slot returns the place of an item among the Fields.
func (s *Signature) Slot(item *Path) int {
	s.Fields()
	return s.slots[item]
}

// Slot returns the place of the component p among the Fields of its parent.
func (p *Path) Slot() int { return p.Parent.Signature().Slot(p.Item()) }
