//go:build !purego

#include "textflag.h"

// Each of four lanes has its own bit of a set.
DATA ownBits<>+0(SB)/8, $1
DATA ownBits<>+8(SB)/8, $2
DATA ownBits<>+16(SB)/8, $4
DATA ownBits<>+24(SB)/8, $8
GLOBL ownBits<>(SB), RODATA|NOPTR, $32

// func followInFours(view, target, moves, largest *float64, entries uint64, count int)
TEXT ·followInFours(SB), NOSPLIT, $0-48
	MOVQ         view+0(FP), DI
	MOVQ         target+8(FP), SI
	MOVQ         moves+16(FP), DX
	MOVQ         largest+24(FP), BX
	MOVQ         entries+32(FP), AX
	MOVQ         count+40(FP), CX
	VMOVQ        AX, X8
	VPBROADCASTQ X8, Y8
	VMOVDQU      ownBits<>(SB), Y9
	VPCMPEQQ     Y10, Y10, Y10
	VPSRLQ       $1, Y10, Y10      // all but the sign
	XORQ         AX, AX

loop:
	// Y0 masks the entries of the set.
	VPAND    Y9, Y8, Y0
	VPCMPEQQ Y9, Y0, Y0
	VPSRLQ   $4, Y8, Y8

	VMOVUPD   (DI)(AX*8), Y1
	VMOVUPD   (SI)(AX*8), Y2
	VSUBPD    Y1, Y2, Y3
	VBLENDVPD Y0, Y2, Y1, Y1
	VMOVUPD   Y1, (DI)(AX*8)

	VMOVUPD   (DX)(AX*8), Y4
	VBLENDVPD Y0, Y3, Y4, Y4
	VMOVUPD   Y4, (DX)(AX*8)

	VPAND     Y0, Y3, Y3
	VPAND     Y10, Y3, Y3
	VMOVUPD   (BX)(AX*8), Y5
	VPCMPGTQ  Y5, Y3, Y6
	VBLENDVPD Y6, Y3, Y5, Y5
	VMOVUPD   Y5, (BX)(AX*8)

	ADDQ $4, AX
	CMPQ AX, CX
	JLT  loop
	VZEROUPPER
	RET
