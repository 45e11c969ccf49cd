package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

func (e extension) selection() {
	const rowBytes, selectionBytes = 1024, 20
	p := e.begin("select", "func(rows *uint64, code *uint32, count int)", "rows", "code", "count")
	rows, code, count := p[0], p[1], p[2]
	build.Label("selection")
	var operands [4]operand.Mem
	for index := range operands {
		offset := build.GP64()
		build.MOVL(operand.Mem{Base: code, Disp: 4 * index}, offset.As32())
		build.ADDQ(rows, offset)
		operands[index] = operand.Mem{Base: offset}
	}
	to, selector, high, low := operands[0], operands[1], operands[2], operands[3]
	invert := e.register()
	build.VPBROADCASTD(operand.Mem{Base: code, Disp: 16}, invert)
	for _, part := range e.parts(rowBytes) {
		result, other := e.register(), e.register()
		build.VXORPD(low.Offset(part), invert, result)
		if e.wide {
			const lastIfSecondElseFirst = 0xb8
			build.VMOVUPD(selector.Offset(part), other)
			build.VPTERNLOGQ(operand.Imm(lastIfSecondElseFirst), high.Offset(part), other, result)
		} else {
			build.VXORPD(high.Offset(part), result, other)
			build.VANDPD(selector.Offset(part), other, other)
			build.VXORPD(other, result, result)
		}
		build.VMOVUPD(result, to.Offset(part))
	}
	build.ADDQ(operand.Imm(selectionBytes), code)
	build.DECQ(count)
	build.JNZ(operand.LabelRef("selection"))
	end()
}
