//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// SPREAD takes count columns from AX on. The registers are 1 and 2, at the size that suits the move.
#define SPREAD(count, move, sum, term) \
	move        (DI)(AX*8), sum  \
	move        (SI)(AX*8), term \
	VFMADD231PD Y2, Y0, Y1       \
	move        sum, (DI)(AX*8)  \
	ADDQ        $count, AX

// func spreadRows(dst, b *float64, entries *Entry, count, width, rows, columns int) (inside bool)
TEXT ·spreadRows(SB), NOSPLIT, $0-57
	MOVQ entries+16(FP), BX
	MOVQ count+24(FP), CX
	MOVQ width+32(FP), R8
	LEAQ (R8*8), R9           // the bytes of a row
	MOVQ R8, R10
	ANDQ $-4, R10             // the columns that go in fours
	MOVB $0, inside+56(FP)

entry:
	MOVLQSX      Entry_Row(BX), DI
	MOVLQSX      Entry_Column(BX), SI
	CMPQ         DI, rows+40(FP)
	JCC          end                  // unsigned, so also below 0
	CMPQ         SI, columns+48(FP)
	JCC          end
	IMULQ        R9, DI
	IMULQ        R9, SI
	ADDQ         dst+0(FP), DI
	ADDQ         b+8(FP), SI
	VBROADCASTSD Entry_Value(BX), Y0
	XORQ         AX, AX
	TESTQ        R10, R10
	JZ           two

fours:
	SPREAD(4, VMOVUPD, Y1, Y2)
	CMPQ AX, R10
	JLT  fours

two:
	TESTQ $2, R8
	JZ    one
	SPREAD(2, VMOVUPD, X1, X2)

one:
	TESTQ $1, R8
	JZ    next
	SPREAD(1, VMOVSD, X1, X2)

next:
	ADDQ $Entry__size, BX
	DECQ CX
	JNZ  entry
	MOVB $1, inside+56(FP)

end:
	VZEROUPPER
	RET
