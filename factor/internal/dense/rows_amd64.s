//go:build !purego

#include "textflag.h"

// In each function SI holds the costs, DX the prices, and AX the column. CX is n,
// a positive multiple of the columns that a turn of the loop takes.

// SUM sets out to four costs plus prices, at the given byte offset from column AX.
#define SUM(offset, out) \
	VMOVUPD offset(SI)(AX*8), out; \
	VADDPD  offset(DX)(AX*8), out, out

// RELAX does four columns, and leaves their distances in out. 0x1d is "at least".
#define RELAX(offset, out) \
	SUM(offset, Y0);                         \
	VADDPD    Y14, Y0, Y0;                   \
	VMOVUPD   offset(DI)(AX*8), Y1;          \
	VCMPPD    $0x1d, Y1, Y0, Y2;             \
	VMINPD    Y1, Y0, out;                   \
	VBLENDVPD Y2, offset(BX)(AX*8), Y13, Y3; \
	VMOVUPD   out, offset(DI)(AX*8);         \
	VMOVUPD   Y3, offset(BX)(AX*8)

// func relaxAVX2(costs, prices, distances, lows *float64, via *int64, n int, base float64, row int64)
TEXT ·relaxAVX2(SB), NOSPLIT, $0-64
	MOVQ         costs+0(FP), SI
	MOVQ         prices+8(FP), DX
	MOVQ         distances+16(FP), DI
	MOVQ         lows+24(FP), R8
	MOVQ         via+32(FP), BX
	MOVQ         n+40(FP), CX
	VBROADCASTSD base+48(FP), Y14
	VBROADCASTSD row+56(FP), Y13
	XORQ         AX, AX

loop:
	RELAX(0, Y4)
	RELAX(32, Y5)
	RELAX(64, Y6)
	RELAX(96, Y7)
	RELAX(128, Y8)
	RELAX(160, Y9)
	RELAX(192, Y10)
	RELAX(224, Y11)
	VMINPD       Y5, Y4, Y4
	VMINPD       Y7, Y6, Y6
	VMINPD       Y9, Y8, Y8
	VMINPD       Y11, Y10, Y10
	VMINPD       Y6, Y4, Y4
	VMINPD       Y10, Y8, Y8
	VMINPD       Y8, Y4, Y4
	VEXTRACTF128 $1, Y4, X0
	VMINPD       X0, X4, X0
	VPERMILPD    $1, X0, X1
	VMINSD       X1, X0, X0
	VMOVSD       X0, (R8)
	ADDQ         $8, R8
	ADDQ         $32, AX
	CMPQ         AX, CX
	JLT          loop
	VZEROUPPER
	RET

#define LOWER(offset, least) \
	SUM(offset, Y0); \
	VMINPD least, Y0, least

// func laneMinimaAVX2(costs, prices *float64, n int, minima *[32]float64)
TEXT ·laneMinimaAVX2(SB), NOSPLIT, $0-32
	MOVQ costs+0(FP), SI
	MOVQ prices+8(FP), DX
	MOVQ n+16(FP), CX
	MOVQ minima+24(FP), DI
	XORQ AX, AX
	SUM(0, Y4)
	SUM(32, Y5)
	SUM(64, Y6)
	SUM(96, Y7)
	SUM(128, Y8)
	SUM(160, Y9)
	SUM(192, Y10)
	SUM(224, Y11)

loop:
	LOWER(0, Y4)
	LOWER(32, Y5)
	LOWER(64, Y6)
	LOWER(96, Y7)
	LOWER(128, Y8)
	LOWER(160, Y9)
	LOWER(192, Y10)
	LOWER(224, Y11)
	ADDQ    $32, AX
	CMPQ    AX, CX
	JLT     loop
	VMOVUPD Y4, (DI)
	VMOVUPD Y5, 32(DI)
	VMOVUPD Y6, 64(DI)
	VMOVUPD Y7, 96(DI)
	VMOVUPD Y8, 128(DI)
	VMOVUPD Y9, 160(DI)
	VMOVUPD Y10, 192(DI)
	VMOVUPD Y11, 224(DI)
	VZEROUPPER
	RET

// func skipAVX2(costs, prices *float64, n int, limit float64) int
TEXT ·skipAVX2(SB), NOSPLIT, $0-40
	MOVQ         costs+0(FP), SI
	MOVQ         prices+8(FP), DX
	MOVQ         n+16(FP), CX
	VBROADCASTSD limit+24(FP), Y2
	XORQ         AX, AX

loop:
	SUM(0, Y0)
	SUM(32, Y1)
	VCMPPD  $0x12, Y2, Y0, Y0 // at most
	VCMPPD  $0x12, Y2, Y1, Y1
	VORPD   Y0, Y1, Y3
	VTESTPD Y3, Y3
	JNE     found
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     loop
	JMP     done

found:
	VMOVMSKPD Y0, BX
	VMOVMSKPD Y1, DX
	SHLL      $4, DX
	ORL       DX, BX
	BSFL      BX, BX
	ADDQ      BX, AX

done:
	VZEROUPPER
	MOVQ AX, ret+32(FP)
	RET
