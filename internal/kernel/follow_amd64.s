//go:build !purego

#include "textflag.h"

// Each of four lanes has its own bit of a set.
DATA ownBits<>+0(SB)/8, $1
DATA ownBits<>+8(SB)/8, $2
DATA ownBits<>+16(SB)/8, $4
DATA ownBits<>+24(SB)/8, $8
GLOBL ownBits<>(SB), RODATA|NOPTR, $32

// FOLLOW takes count entries from column AX on, whose bits are the lowest in Y8. The four
// registers that it loads and stores are 1 to 4, at the size that suits the move.
#define FOLLOW(count, move, view, target, moves, largest) \
	VPAND     Y9, Y8, Y0          \
	VPCMPEQQ  Y9, Y0, Y0          \
	VPSRLQ    $count, Y8, Y8      \
	move      (DI)(AX*8), view    \
	move      (SI)(AX*8), target  \
	move      (DX)(AX*8), moves   \
	move      (BX)(AX*8), largest \
	VSUBPD    Y1, Y2, Y5          \
	VBLENDVPD Y0, Y2, Y1, Y1      \
	VBLENDVPD Y0, Y5, Y3, Y3      \
	VPAND     Y0, Y5, Y5          \
	VPAND     Y10, Y5, Y5         \
	VPCMPGTQ  Y4, Y5, Y6          \
	VBLENDVPD Y6, Y5, Y4, Y4      \
	move      view, (DI)(AX*8)    \
	move      moves, (DX)(AX*8)   \
	move      largest, (BX)(AX*8) \
	ADDQ      $count, AX

// func followRows(view, moves, largest, values *float64, index *int32, sets unsafe.Pointer, rows, stride, last, columns int) (inside bool)
TEXT ·followRows(SB), NOSPLIT, $0-81
	MOVQ     view+0(FP), DI
	MOVQ     moves+8(FP), DX
	MOVQ     largest+16(FP), BX
	MOVQ     index+32(FP), R8
	MOVQ     sets+40(FP), R9
	MOVQ     columns+72(FP), R10
	VMOVDQU  ownBits<>(SB), Y9
	VPCMPEQQ Y10, Y10, Y10
	VPSRLQ   $1, Y10, Y10        // all but the sign
	MOVB     $0, inside+80(FP)
	XORQ     R11, R11            // the row

row:
	MOVQ    (R9)(R11*8), R12
	TESTQ   R12, R12
	JZ      nextRow
	MOVLQSX (R8)(R11*4), SI
	IMULQ   stride+56(FP), SI
	TESTQ   SI, SI
	JS      end
	CMPQ    SI, last+64(FP)
	JGT     end
	SHLQ    $3, SI
	ADDQ    values+24(FP), SI
	XORQ    AX, AX

	VMOVQ        R12, X8
	VPBROADCASTQ X8, Y8
	MOVQ         R10, R13 // the entries that are left

fours:
	CMPQ R13, $4
	JLT  two
	FOLLOW(4, VMOVUPD, Y1, Y2, Y3, Y4)
	SUBQ $4, R13
	JMP  fours

two:
	TESTQ $2, R13
	JZ    one
	FOLLOW(2, VMOVUPD, X1, X2, X3, X4)

one:
	TESTQ $1, R13
	JZ    nextRow
	FOLLOW(1, VMOVSD, X1, X2, X3, X4)

nextRow:
	LEAQ (DI)(R10*8), DI
	LEAQ (DX)(R10*8), DX
	INCQ R11
	CMPQ R11, rows+48(FP)
	JLT  row
	MOVB $1, inside+80(FP)

end:
	VZEROUPPER
	RET
