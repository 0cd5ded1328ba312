//go:build !purego

package sight

import "golang.org/x/sys/cpu"

var vectorised = cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT

func (f *front) advance() {
	for f.pending() {
		if vectorised {
			f.sure = f.limit
			if sureSteps(f, &turns); !f.pending() {
				return
			}
		}
		f.step()
	}
}

// sureSteps is advance, but it stops before a cone whose apex is too close to a ray to call.
//
//go:noescape
func sureSteps(f *front, turns *[16]turn)

// A turn makes both halves of a cone from the eight words of the cone and its door: it picks, then ors, then ands.
type turn struct {
	pick, or, and [2]cone
	_             [2]cone
}

// turns is indexed by the signs of the apex against the two rays: a bit each for left of the left ray, right of it,
// left of the right ray and right of it.
var turns = func() (turns [16]turn) {
	const left, right, tags, apex, doorLeft, doorRight = 1, 2, 3, 4, 5, 6
	all := cone{-1, -1, -1, -1}
	turns[0b0110] = turn{
		pick: [2]cone{{doorLeft, left, apex, tags}, {doorRight, apex, right, tags}},
		and:  [2]cone{{-1, -1, -1, ^cutsRight}, {-1, -1, -1, ^cutsLeft}},
	}
	unsplit := [2]cone{{doorLeft, left, right, tags}, {doorRight, left, right, tags}}
	turns[0b0101] = turn{pick: unsplit, or: [2]cone{{tags: cutsLeft}, {tags: cutsLeft}}, and: [2]cone{all, all}}
	turns[0b1010] = turn{pick: unsplit, or: [2]cone{{tags: cutsRight}, {tags: cutsRight}}, and: [2]cone{all, all}}
	return turns
}()
