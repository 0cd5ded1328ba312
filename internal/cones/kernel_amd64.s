//go:build !purego

#include "textflag.h"

// func marginsAVX2(blocks []block, q *pose, slack float32) (sure, maybe uint64)
TEXT ·marginsAVX2(SB), NOSPLIT, $0-56
	MOVQ         blocks_base+0(FP), SI
	MOVQ         blocks_len+8(FP), DI
	MOVQ         q+24(FP), AX
	VBROADCASTSS (AX), Y0         // along
	VBROADCASTSS 4(AX), Y1        // away
	VBROADCASTSS 8(AX), Y2        // low
	VBROADCASTSS 12(AX), Y3       // high
	VBROADCASTSS slack+32(FP), Y4
	VXORPS       Y5, Y5, Y5
	VSUBPS       Y4, Y5, Y5
	XORL         R8, R8
	XORL         R9, R9
	XORL         CX, CX

next:
	VMULPS    (SI), Y1, Y6
	VMULPS    32(SI), Y0, Y7
	VADDPS    Y7, Y6, Y6        // x
	VADDPS    32(SI), Y1, Y7    // weight
	VMAXPS    64(SI), Y2, Y8
	VMINPS    96(SI), Y3, Y9
	VMULPS    Y7, Y8, Y8
	VMULPS    Y7, Y9, Y9
	VSUBPS    Y8, Y6, Y8        // overLow
	VSUBPS    Y6, Y9, Y9        // underHigh
	VMINPS    Y8, Y9, Y8        // margin
	VCMPPS    $0x1e, Y4, Y8, Y6 // margin > slack
	VCMPPS    $0x1e, Y5, Y8, Y7 // margin > -slack
	VMOVMSKPS Y6, AX
	VMOVMSKPS Y7, BX
	SHLQ      CX, AX
	SHLQ      CX, BX
	ORQ       AX, R8
	ORQ       BX, R9
	ADDQ      $128, SI
	ADDL      $8, CX
	DECQ      DI
	JG        next

	VZEROUPPER
	MOVQ R8, sure+40(FP)
	MOVQ R9, maybe+48(FP)
	RET
