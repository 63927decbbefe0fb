//go:build !purego

#include "textflag.h"

// The loops that take rows of any length, four columns at a time. AX is the column.
// The predicates of VCMPPD are 0x00 "equal", 0x11 "less", 0x12 "at most" and 0x1d "at least".

// Four words from the offset -8n on, counted from the middle, select the first n lanes.
DATA firstLanes<>+0(SB)/8, $-1
DATA firstLanes<>+8(SB)/8, $-1
DATA firstLanes<>+16(SB)/8, $-1
DATA firstLanes<>+24(SB)/8, $-1
GLOBL firstLanes<>(SB), RODATA|NOPTR, $64

DATA infinite<>+0(SB)/8, $0x7ff0000000000000
GLOBL infinite<>(SB), RODATA|NOPTR, $8

DATA counting<>+8(SB)/8, $1.0
DATA counting<>+16(SB)/8, $2.0
DATA counting<>+24(SB)/8, $3.0
DATA counting<>+32(SB)/8, $4.0
GLOBL counting<>(SB), RODATA|NOPTR, $40

// SPREAD_LEAST puts the least lane of v in all its lanes.
#define SPREAD_LEAST(v) \
	VPERM2F128 $1, v, v, Y0; \
	VMINPD     Y0, v, v;     \
	VPERMILPD  $5, v, Y0;    \
	VMINPD     Y0, v, v

// RELAX does the four columns whose costs are in Y0, and leaves their distances in Y2.
#define RELAX \
	VADDPD    (DX)(AX*8), Y0, Y0;      \
	VADDPD    Y14, Y0, Y0;             \
	VMOVUPD   (R8)(AX*8), Y1;          \
	VMINPD    Y1, Y0, Y2;              \
	VCMPPD    $0x1d, Y1, Y0, Y3;       \
	VBLENDVPD Y3, (BX)(AX*8), Y13, Y3; \
	VMOVUPD   Y2, (DI)(AX*8);          \
	VMOVUPD   Y3, (BX)(AX*8);          \
	VMINPD    Y2, Y4, Y4

// func relaxNarrowAVX2(costs, prices, before, after *float64, via *int64, n int, base float64, row int64) (low float64, ties uint64)
TEXT ·relaxNarrowAVX2(SB), NOSPLIT, $0-80
	MOVQ         costs+0(FP), SI
	MOVQ         prices+8(FP), DX
	MOVQ         before+16(FP), R8
	MOVQ         after+24(FP), DI
	MOVQ         via+32(FP), BX
	MOVQ         n+40(FP), CX
	VBROADCASTSD base+48(FP), Y14
	VBROADCASTSD row+56(FP), Y13
	VBROADCASTSD infinite<>(SB), Y4
	XORQ         AX, AX
	SUBQ         $4, CX
	JLE          last

loop:
	VMOVUPD (SI)(AX*8), Y0
	RELAX
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     loop

last:
	// The costs have no padding, so only the lanes within the row are read.
	MOVQ       AX, R9
	SUBQ       CX, R9
	LEAQ       firstLanes<>(SB), R10
	VMOVUPD    (R10)(R9*8), Y5
	VMASKMOVPD (SI)(AX*8), Y5, Y0
	RELAX
	SPREAD_LEAST(Y4)
	VCMPPD     $0x00, Y4, Y2, Y2
	VMOVMSKPD  Y2, R9
	SUBQ       $4, AX
	JLT        done

ties:
	VCMPPD    $0x00, (DI)(AX*8), Y4, Y2
	VMOVMSKPD Y2, R10
	SHLQ      $4, R9
	ORQ       R10, R9
	SUBQ      $4, AX
	JGE       ties

done:
	VMOVSD X4, low+64(FP)
	MOVQ   R9, ties+72(FP)
	VZEROUPPER
	RET

// func splitAVX2(distances *float64, n int, level float64) (near uint64, rest float64)
TEXT ·splitAVX2(SB), NOSPLIT, $0-40
	MOVQ         distances+0(FP), DI
	MOVQ         n+8(FP), AX
	VBROADCASTSD level+16(FP), Y14
	VBROADCASTSD infinite<>(SB), Y13
	VMOVAPD      Y13, Y4
	XORQ         R9, R9

loop:
	VMOVUPD   -32(DI)(AX*8), Y1
	VCMPPD    $0x12, Y14, Y1, Y2
	VBLENDVPD Y2, Y13, Y1, Y1
	VMINPD    Y1, Y4, Y4
	VMOVMSKPD Y2, R10
	SHLQ      $4, R9
	ORQ       R10, R9
	SUBQ      $4, AX
	JGT       loop
	SPREAD_LEAST(Y4)
	MOVQ      R9, near+24(FP)
	VMOVSD    X4, rest+32(FP)
	VZEROUPPER
	RET

// SURVEY takes in four costs, whose numbers are in place. Y4 has the least so far and Y5
// their numbers. Y10 loses the lanes that are neither within the limit Y14 nor +Inf, Y13.
#define SURVEY(costs, place) \
	VMOVUPD   costs, Y0;          \
	VANDPD    Y11, Y0, Y1;        \
	VCMPPD    $0x12, Y14, Y1, Y1; \
	VCMPPD    $0x00, Y13, Y0, Y2; \
	VORPD     Y2, Y1, Y1;         \
	VANDPD    Y1, Y10, Y10;       \
	VCMPPD    $0x11, Y4, Y0, Y2;  \
	VMINPD    Y4, Y0, Y4;         \
	VBLENDVPD Y2, place, Y5, Y5

// rowMinimaAVX2 numbers the columns by floats. The last four may overlap those before.
//
// func rowMinimaAVX2(costs, minima *float64, columns *int64, n, stride, rows int, limit float64) (valid bool)
TEXT ·rowMinimaAVX2(SB), NOSPLIT, $0-57
	MOVQ         costs+0(FP), SI
	MOVQ         minima+8(FP), DI
	MOVQ         columns+16(FP), BX
	MOVQ         n+24(FP), CX
	MOVQ         stride+32(FP), R8
	MOVQ         rows+40(FP), R9
	VBROADCASTSD limit+48(FP), Y14
	VBROADCASTSD infinite<>(SB), Y13
	VPCMPEQQ     Y10, Y10, Y10
	VPSRLQ       $1, Y10, Y11           // all but the sign
	VMOVUPD      counting<>(SB), Y9
	VBROADCASTSD counting<>+32(SB), Y8
	SUBQ         $4, CX
	VCVTSI2SDQ   CX, X9, X7
	VBROADCASTSD X7, Y7
	VADDPD       Y9, Y7, Y7             // the last four columns

row:
	VMOVAPD Y13, Y4
	VMOVAPD Y9, Y5
	VMOVAPD Y9, Y6
	XORQ    AX, AX

along:
	SURVEY((SI)(AX*8), Y6)
	VADDPD      Y8, Y6, Y6
	ADDQ        $4, AX
	CMPQ        AX, CX
	JLT         along
	SURVEY((SI)(CX*8), Y7)
	VMOVAPD     Y4, Y3
	SPREAD_LEAST(Y4)
	VCMPPD      $0x00, Y4, Y3, Y3
	VBLENDVPD   Y3, Y5, Y13, Y5
	SPREAD_LEAST(Y5)
	VCVTTSD2SIQ X5, AX
	VMOVSD      X4, (DI)
	MOVQ        AX, (BX)
	ADDQ        $8, DI
	ADDQ        $8, BX
	LEAQ        (SI)(R8*8), SI
	DECQ        R9
	JNE         row
	VMOVMSKPD   Y10, AX
	CMPL        AX, $15
	SETEQ       valid+56(FP)
	VZEROUPPER
	RET

// columnMinimaAVX2 goes down four columns at a time. The last four may overlap those before.
//
// func columnMinimaAVX2(costs, minima *float64, rows *int64, n, stride, first, end int, limit float64) (valid bool)
TEXT ·columnMinimaAVX2(SB), NOSPLIT, $0-65
	MOVQ         costs+0(FP), SI
	MOVQ         minima+8(FP), DI
	MOVQ         rows+16(FP), BX
	MOVQ         n+24(FP), CX
	MOVQ         stride+32(FP), R8
	MOVQ         end+48(FP), R9
	SUBQ         first+40(FP), R9
	VBROADCASTSD limit+56(FP), Y14
	VBROADCASTSD infinite<>(SB), Y13
	VPCMPEQQ     Y12, Y12, Y12       // -1 in each lane
	VPSRLQ       $1, Y12, Y11        // all but the sign
	VMOVAPD      Y12, Y10            // the lanes that have had only costs
	SUBQ         $4, CX
	XORQ         AX, AX

columns:
	CMPQ         AX, CX
	CMOVQGT      CX, AX
	VMOVUPD      (DI)(AX*8), Y4
	VMOVUPD      (BX)(AX*8), Y5
	VBROADCASTSD first+40(FP), Y6
	LEAQ         (SI)(AX*8), DX
	MOVQ         R9, R10

down:
	SURVEY((DX), Y6)
	VPSUBQ    Y12, Y6, Y6
	LEAQ      (DX)(R8*8), DX
	DECQ      R10
	JNE       down
	VMOVUPD   Y4, (DI)(AX*8)
	VMOVUPD   Y5, (BX)(AX*8)
	CMPQ      AX, CX
	LEAQ      4(AX), AX
	JLT       columns
	VMOVMSKPD Y10, AX
	CMPL      AX, $15
	SETEQ     valid+64(FP)
	VZEROUPPER
	RET

// findBelowAVX2 returns the first column from start on whose cost plus price is exactly
// below rounded+rest, or else n. None before start is. It adds as twoSum does.
//
// func findBelowAVX2(costs, prices *float64, start, n int, rounded, rest float64) int
TEXT ·findBelowAVX2(SB), NOSPLIT, $0-56
	MOVQ         costs+0(FP), SI
	MOVQ         prices+8(FP), DX
	MOVQ         start+16(FP), AX
	MOVQ         n+24(FP), CX
	VBROADCASTSD rounded+32(FP), Y14
	VBROADCASTSD rest+40(FP), Y13
	SUBQ         $4, CX

loop:
	CMPQ      AX, CX
	CMOVQGT   CX, AX
	VMOVUPD   (SI)(AX*8), Y0
	VMOVUPD   (DX)(AX*8), Y1
	VADDPD    Y1, Y0, Y2         // the rounded sum
	VSUBPD    Y0, Y2, Y3         // the price's share of it
	VSUBPD    Y3, Y2, Y4
	VSUBPD    Y4, Y0, Y0
	VSUBPD    Y3, Y1, Y1
	VADDPD    Y1, Y0, Y0         // the rest
	VCMPPD    $0x11, Y13, Y0, Y0
	VCMPPD    $0x00, Y14, Y2, Y1
	VCMPPD    $0x11, Y14, Y2, Y2
	VANDPD    Y1, Y0, Y0
	VORPD     Y2, Y0, Y0
	VMOVMSKPD Y0, BX
	TESTL     BX, BX
	JNE       found
	CMPQ      AX, CX
	LEAQ      4(AX), AX
	JLT       loop
	JMP       done

found:
	BSFL BX, BX
	ADDQ BX, AX

done:
	MOVQ AX, ret+48(FP)
	VZEROUPPER
	RET
