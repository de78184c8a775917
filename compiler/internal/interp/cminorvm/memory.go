package cminorvm

import "encoding/binary"

const (
	wordBytes = 4
	pageShift = 16
	pageBytes = 1 << pageShift
	pageCount = 1 << (8*wordBytes - pageShift)
)

// The address space.
const (
	codeStart    = 0x08000000
	staticStart  = 0x10000000
	mappingStart = 0x20000000
	mappingEnd   = 0xb0000000
	// Stack blocks lie one after another, so that all below blocksTop is live.
	blocksStart = 0xb1000000
	blocksEnd   = 0xff000000
)

// unsetByte fills a new stack block. Four of them are neither an ML int nor a mapped address.
const unsetByte = 0x04

type page struct {
	// data is nil until the page is touched.
	data *[pageBytes]byte
	// readable and writable are how many of its first bytes are so.
	readable, writable uint32
	mapped             bool
}

type memory struct {
	pages     [pageCount]page
	staticEnd uint32
	blocksTop uint32
}

func newMemory() *memory {
	m := &memory{staticEnd: staticStart, blocksTop: blocksStart}
	m.protect(blocksStart, blocksEnd-blocksStart, true, true)
	return m
}

// span returns the pages that a range touches.
func (m *memory) span(start, size uint32) []page {
	end := min((uint64(start)+uint64(size)+pageBytes-1)>>pageShift, pageCount)
	return m.pages[start>>pageShift : end]
}

// protect maps a range that starts a page, or changes what it allows.
func (m *memory) protect(start, size uint32, read, write bool) {
	pages := m.span(start, size)
	for i := range pages {
		p, extent := &pages[i], min(size-uint32(i)<<pageShift, pageBytes)
		p.mapped, p.readable, p.writable = true, 0, 0
		if read {
			p.readable = extent
		}
		if write {
			p.writable = extent
		}
	}
}

// addStatic maps size bytes of static data, between unmapped pages.
func (m *memory) addStatic(size int) uint32 {
	start := m.staticEnd
	if size >= int(mappingStart-start)-2*pageBytes {
		panic(stuck("the static data is too large"))
	}
	m.staticEnd += (uint32(size) + 2*pageBytes) &^ (pageBytes - 1)
	m.protect(start, uint32(size), true, true)
	return start
}

// addMapping maps size bytes at hint if they are free, or else as high as it can. It returns 0 if it cannot.
func (m *memory) addMapping(hint, size uint32) uint32 {
	start := hint
	if hint < mappingStart || hint >= mappingEnd || size > mappingEnd-hint || hint%pageBytes != 0 || !m.isFree(hint, size) {
		start = m.highestGap(size)
	}
	if start != 0 {
		m.protect(start, size, true, true)
	}
	return start
}

func (m *memory) isFree(start, size uint32) bool {
	for _, p := range m.span(start, size) {
		if p.mapped {
			return false
		}
	}
	return true
}

// highestGap leaves an unmapped page on each side, to catch an access that strays.
func (m *memory) highestGap(size uint32) uint32 {
	needed, free := len(m.span(0, size))+2, 0
	for i := uint32(mappingEnd>>pageShift) - 1; i >= mappingStart>>pageShift; i-- {
		if free++; m.pages[i].mapped {
			free = 0
		} else if free == needed {
			return (i + 1) << pageShift
		}
	}
	return 0
}

// discard replaces the contents of a range's pages with zeros.
func (m *memory) discard(start, size uint32) {
	pages := m.span(start, size)
	for i := range pages {
		pages[i].data = nil
	}
}

// direct returns the memory from address on, if size bytes there can be accessed at once.
func (m *memory) direct(address, size uint32, write bool) []byte {
	p, offset := &m.pages[address>>pageShift], address%pageBytes
	limit := p.readable
	if write {
		limit = p.writable
	}
	if offset+size > limit || p.data == nil || address+size > m.blocksTop {
		return nil
	}
	return p.data[offset:]
}

// transfer moves bytes between memory and buffer, and checks each page on the way.
func (m *memory) transfer(address uint32, buffer []byte, write bool) {
	for len(buffer) > 0 {
		p := &m.pages[address>>pageShift]
		if p.data == nil && p.readable > 0 {
			p.data = new([pageBytes]byte)
		}
		size := min(uint32(len(buffer)), pageBytes-address%pageBytes)
		switch bytes := m.direct(address, size, write); {
		case bytes == nil && write:
			panic(stuck("a write to %#x is outside the memory that can be written", address))
		case bytes == nil:
			panic(stuck("a read at %#x is outside the memory that can be read", address))
		case write:
			copy(bytes, buffer[:size])
		default:
			copy(buffer[:size], bytes)
		}
		address, buffer = address+size, buffer[size:]
	}
}

func (m *memory) read(address, size uint32) []byte {
	buffer := make([]byte, size)
	m.transfer(address, buffer, false)
	return buffer
}

func (m *memory) write(address uint32, data []byte) { m.transfer(address, data, true) }

// load reads an unsigned integer of size bytes.
func (m *memory) load(address, size uint32) uint64 {
	bytes := m.direct(address, size, false)
	if bytes == nil {
		bytes = m.read(address, size)
	}
	switch size {
	case 1:
		return uint64(bytes[0])
	case 2:
		return uint64(binary.BigEndian.Uint16(bytes))
	case 4:
		return uint64(binary.BigEndian.Uint32(bytes))
	default:
		return binary.BigEndian.Uint64(bytes)
	}
}

// store writes the low size bytes of value.
func (m *memory) store(address, size uint32, value uint64) {
	var all [8]byte
	binary.BigEndian.PutUint64(all[:], value)
	if bytes := m.direct(address, size, true); bytes != nil {
		copy(bytes, all[8-size:])
	} else {
		m.write(address, all[8-size:])
	}
}

// text reads a string that ends with a zero byte.
func (m *memory) text(address uint32) string {
	var size uint32
	for m.load(address+size, 1) != 0 {
		size++
	}
	return string(m.read(address, size))
}

// pushBlock makes a stack block that starts at blocksTop, and reports whether there is room.
func (m *memory) pushBlock(size uint32) bool {
	start := m.blocksTop
	if size > blocksEnd-start {
		return false
	}
	m.blocksTop += size
	for address := start; address < m.blocksTop; address += wordBytes {
		m.store(address, wordBytes, unsetByte*0x01010101)
	}
	return true
}
