//go:build !purego

#include "textflag.h"
#include "go_asm.h"

#define LEN 8

// See step in front.go for what this computes.
//
// SI the next cone, DI the end of the queue, R8 the limit, R9 points, R10 doors, R11 the end of the visits, R12 the end
// of the vertices, R13 turns, R14 the set of signs that are sure, R15 the reciprocal of 3. Y14 is the eye, Y15 the bound.
TEXT ·sureSteps(SB), NOSPLIT, $0-16
	MOVQ f+0(FP), AX
	MOVQ turns+8(FP), R13
	VBROADCASTF128 front_eye(AX), Y14
	VBROADCASTSD front_bound(AX), Y15
	MOVQ front_points(AX), R9
	MOVQ front_doors(AX), R10
	IMUL3Q $cone__size, front_next(AX), SI
	IMUL3Q $cone__size, front_cones+LEN(AX), DI
	IMUL3Q $cone__size, front_limit(AX), R8
	ADDQ front_cones(AX), SI
	ADDQ front_cones(AX), DI
	ADDQ front_cones(AX), R8
	IMUL3Q $Visit__size, front_visits+LEN(AX), R11
	ADDQ front_visits(AX), R11
	IMUL3Q $4, front_vertices+LEN(AX), R12
	ADDQ front_vertices(AX), R12
	MOVL $(1<<0b0110|1<<0b0101|1<<0b1010), R14
	MOVL $0xaaaaaaab, R15

	PCALIGN $32
loop:
	MOVL cone_door(SI), AX
	MOVL cone_left(SI), BX
	MOVL cone_right(SI), CX
	LEAQ (AX)(AX*1), DX
	LEAQ (R10)(DX*8), DX
	MOVL AX, Visit_Entry(R11)
	IMULQ R15, AX
	SHRQ $33, AX
	MOVL AX, Visit_Triangle(R11)
	MOVL door_apex(DX), AX
	ADDQ AX, AX
	ADDQ BX, BX
	ADDQ CX, CX
	VBROADCASTF128 (R9)(BX*8), Y0
	VBROADCASTF128 (R9)(CX*8), Y1
	VBROADCASTF128 (R9)(AX*8), Y2
	VBLENDPD $0b1100, Y1, Y0, Y3
	VSUBPD Y14, Y3, Y3
	VSUBPD Y14, Y2, Y2
	VPERMILPD $0b0101, Y2, Y4
	VPERMILPD $0b0101, Y3, Y5
	VMULPD Y3, Y4, Y4
	VMULPD Y2, Y5, Y5
	VSUBPD Y5, Y4, Y4 // left, -left, right, -right
	VCMPPD $0x1e, Y15, Y4, Y4
	VMOVMSKPD Y4, AX
	BTL AX, R14
	JCC done

	MOVL door_flags(DX), BX
	TESTL $const_apexWanted, BX
	JNE vertex

halves:
	VBLENDPD $0b0011, Y14, Y0, Y0
	VBLENDPD $0b0011, Y14, Y1, Y1
	VMOVUPD Y0, Visit_Left(R11)
	VMOVUPD Y1, Visit_Right(R11)
	VMOVDQU (SI), X0
	VINSERTI128 $1, (DX), Y0, Y0
	MOVL AX, DX
	SHLL $7, DX
	VMOVDQU turn_pick(R13)(DX*1), Y1
	VPERMD Y0, Y1, Y0
	VPOR turn_or(R13)(DX*1), Y0, Y0
	VPAND turn_and(R13)(DX*1), Y0, Y0
	MOVL cone_cuts(SI), CX
	ORL turn_or+cone_cuts(R13)(DX*1), CX
	MOVW CX, Visit_CutsLeft(R11)

	// The sign that lets a half go on has the same bit as the flag of its door.
	ANDL BX, AX
	MOVL AX, CX
	ANDL $const_leftOpen, AX
	ANDL $const_rightOpen, CX
	VMOVDQU X0, (DI)
	LEAQ (DI)(AX*8), DI
	VEXTRACTI128 $1, Y0, (DI)
	LEAQ (DI)(CX*4), DI
	ANDL $const_wanted, BX
	IMUL3L $(Visit__size/const_wanted), BX, BX
	ADDQ BX, R11

	ADDQ $cone__size, SI
	CMPQ SI, R8
	JCC done
	CMPQ SI, DI
	JCS loop

done:
	MOVQ f+0(FP), BX
	SUBQ front_cones(BX), SI
	SUBQ front_cones(BX), DI
	SUBQ front_vertices(BX), R12
	SUBQ front_visits(BX), R11
	SHRQ $4, SI
	SHRQ $4, DI
	SHRQ $2, R12
	IMUL3Q $((1<<30)/Visit__size+1), R11, R11 // divides a multiple of the size by it
	SHRQ $30, R11
	MOVQ SI, front_next(BX)
	MOVQ DI, front_cones+LEN(BX)
	MOVQ R12, front_vertices+LEN(BX)
	MOVQ R11, front_visits+LEN(BX)
	VZEROUPPER
	RET

vertex:
	MOVL door_apex(DX), CX
	MOVL CX, (R12)
	XORL CX, CX
	CMPL AX, $0b0110
	SETEQ CX
	LEAQ (R12)(CX*4), R12
	JMP halves
