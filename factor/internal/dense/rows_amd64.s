//go:build !purego

#include "textflag.h"

// RELAX does four columns, at the given byte offset from column AX, and keeps
// their least distances in acc.
#define RELAX(offset, acc) \
	VMOVUPD   offset(SI)(AX*8), Y0;  \
	VADDPD    offset(DX)(AX*8), Y0, Y0; \
	VADDPD    Y14, Y0, Y0;           \
	VMOVUPD   offset(DI)(AX*8), Y1;  \
	VCMPPD    $0x1d, Y1, Y0, Y2;     \
	VMINPD    Y1, Y0, Y0;            \
	VBLENDVPD Y2, offset(BX)(AX*8), Y13, Y3; \
	VMOVUPD   Y0, offset(DI)(AX*8);  \
	VMOVUPD   Y3, offset(BX)(AX*8);  \
	VMINPD    Y0, acc, acc

// func relaxAVX2(costs, prices, distances *float64, via *int64, n int, base float64, row int64) float64
TEXT ·relaxAVX2(SB), NOSPLIT, $0-64
	MOVQ         costs+0(FP), SI
	MOVQ         prices+8(FP), DX
	MOVQ         distances+16(FP), DI
	MOVQ         via+24(FP), BX
	MOVQ         n+32(FP), CX
	VBROADCASTSD base+40(FP), Y14
	VPBROADCASTQ row+48(FP), Y13
	VBROADCASTSD ·infinity(SB), Y10
	VMOVAPD      Y10, Y11
	XORQ         AX, AX

loop:
	RELAX(0, Y10)
	RELAX(32, Y11)
	ADDQ $8, AX
	CMPQ AX, CX
	JLT  loop

	VMINPD       Y11, Y10, Y10
	VEXTRACTF128 $1, Y10, X0
	VMINPD       X0, X10, X0
	VPERMILPD    $1, X0, X1
	VMINSD       X1, X0, X0
	VZEROUPPER
	MOVSD        X0, ret+56(FP)
	RET

// func findAVX2(values *float64, n int, x float64) int
TEXT ·findAVX2(SB), NOSPLIT, $0-32
	MOVQ         values+0(FP), SI
	MOVQ         n+8(FP), CX
	VBROADCASTSD x+16(FP), Y2
	XORQ         AX, AX

loop:
	VCMPPD $0, (SI)(AX*8), Y2, Y0
	VCMPPD $0, 32(SI)(AX*8), Y2, Y1
	VORPD  Y0, Y1, Y3
	VTESTPD Y3, Y3
	JNE    found
	ADDQ   $8, AX
	CMPQ   AX, CX
	JLT    loop
	JMP    done

found:
	VMOVMSKPD Y0, BX
	VMOVMSKPD Y1, DX
	SHLL      $4, DX
	ORL       DX, BX
	BSFL      BX, BX
	ADDQ      BX, AX

done:
	VZEROUPPER
	MOVQ AX, ret+24(FP)
	RET
