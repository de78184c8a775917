# The correctly rounded square root of f0, for processors without fsqrt. It
# destroys r2, CR0 and f27 to f31.
#
# From an estimate good to 5 bits, three Newton steps bring g near sqrt(x) and h
# near 1/(2 sqrt(x)). Two more correct g by the exact residual x - g*g.
.Lsqrt:
	lis 2,.Lsqrt_constants@ha
	la 2,.Lsqrt_constants@l(2)
	lfd 31,8(2)
	fcmpu 0,0,31
	ble .Lsqrt_small
	lfd 31,16(2)
	fcmpu 0,0,31
	bge .Lsqrt_large
.Lsqrt_plain:
	lfd 31,0(2)
	frsqrte 28,0
	fmul 27,0,28            # g
	fmul 28,28,31           # h
	.rept 3
	fnmsub 29,27,28,31
	fmadd 27,27,29,27
	fmadd 28,28,29,28
	.endr
	fnmsub 29,27,27,0
	fmadd 27,29,28,27
	fnmsub 29,27,28,31
	fmadd 28,28,29,28
	fnmsub 29,27,27,0
	fmadd 0,29,28,27
	blr
.Lsqrt_small:                   # also a nan
	fsub 30,31,31
	fcmpu 0,0,30
	beqlr
	bgt 1f
	bsolr
	fdiv 0,30,30
	blr
1:	lfd 31,16(2)            # scale up by 2^600, and the root down by 2^300
	lfd 30,24(2)
	b .Lsqrt_scaled
.Lsqrt_large:
	fsub 30,0,0
	fcmpu 0,30,30
	bsolr                   # infinity
	lfd 31,8(2)
	lfd 30,32(2)
.Lsqrt_scaled:
	fmul 0,0,31
	mflr 2
	stw 2,ml_convert+16@l(13)
	lis 2,.Lsqrt_constants@ha
	la 2,.Lsqrt_constants@l(2)
	bl .Lsqrt_plain
	fmul 0,0,30
	lwz 2,ml_convert+16@l(13)
	mtlr 2
	blr
.Lsqrt_constants:               # 1/2, 2^-600, 2^600, 2^-300, 2^300
	.quad 0x3fe0000000000000,0x1a70000000000000,0x6570000000000000,0x2d30000000000000,0x52b0000000000000
