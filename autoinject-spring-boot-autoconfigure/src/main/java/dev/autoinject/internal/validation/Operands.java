package dev.autoinject.internal.validation;

import java.util.ArrayList;
import java.util.List;
import org.springframework.asm.Opcodes;

/** The JVM's operand stack, which knows of each slot only whether it is a proxy. Below its bottom there is none. */
final class Operands {
    private final List<Boolean> slots = new ArrayList<>();

    void push(int size, boolean proxy) {
        for (int i = 0; i < size; i++) {
            slots.add(proxy);
        }
    }

    /** Pops some slots, and returns whether the deepest of them was a proxy. */
    boolean pop(int size) {
        boolean proxy = false;
        for (int i = 0; i < size; i++) {
            proxy = !slots.isEmpty() && slots.remove(slots.size() - 1);
        }
        return proxy;
    }

    void replace(int popped, int pushed) {
        pop(popped);
        push(pushed, false);
    }

    Operands copy() {
        Operands copy = new Operands();
        copy.slots.addAll(slots);
        return copy;
    }

    /** Joins two paths: a slot is a proxy if it is one on either. */
    Operands merge(Operands other) {
        for (int i = 0; i < Math.min(slots.size(), other.slots.size()); i++) {
            slots.set(i, slots.get(i) || other.slots.get(i));
        }
        return this;
    }

    /** Applies an instruction that has no argument and does not leave the method. */
    void apply(int opcode) {
        switch (opcode) {
            case Opcodes.AALOAD -> push(1, pop(2));
            case Opcodes.DUP, Opcodes.DUP_X1, Opcodes.DUP_X2 -> duplicate(1, opcode - Opcodes.DUP);
            case Opcodes.DUP2, Opcodes.DUP2_X1, Opcodes.DUP2_X2 -> duplicate(2, opcode - Opcodes.DUP2);
            case Opcodes.SWAP -> {
                duplicate(1, 1);
                pop(1);
            }
            case Opcodes.ARRAYLENGTH -> replace(1, 1);
            case Opcodes.LALOAD, Opcodes.DALOAD -> replace(2, 2);
            case Opcodes.IALOAD, Opcodes.FALOAD, Opcodes.BALOAD, Opcodes.CALOAD, Opcodes.SALOAD -> replace(2, 1);
            default -> {
                int growth = growthOf(opcode);
                replace(Math.max(0, -growth), Math.max(0, growth));
            }
        }
    }

    private void duplicate(int size, int below) {
        int top = slots.size();
        if (top >= size + below) {
            slots.addAll(top - size - below, List.copyOf(slots.subList(top - size, top)));
        }
    }

    /** Returns by how many slots an instruction grows the stack. */
    private static int growthOf(int opcode) {
        if (opcode >= Opcodes.ISHL && opcode <= Opcodes.LUSHR) {
            return -1;
        }
        if ((opcode >= Opcodes.IADD && opcode <= Opcodes.DREM) || (opcode >= Opcodes.IAND && opcode <= Opcodes.LXOR)) {
            // These alternate between the narrow and the wide types.
            return opcode % 2 == 0 ? -1 : -2;
        }
        return switch (opcode) {
            case Opcodes.LCONST_0, Opcodes.LCONST_1, Opcodes.DCONST_0, Opcodes.DCONST_1 -> 2;
            case Opcodes.I2L, Opcodes.I2D, Opcodes.F2L, Opcodes.F2D -> 1;
            case Opcodes.L2I, Opcodes.L2F, Opcodes.D2I, Opcodes.D2F, Opcodes.FCMPL, Opcodes.FCMPG -> -1;
            case Opcodes.POP, Opcodes.MONITORENTER, Opcodes.MONITOREXIT -> -1;
            case Opcodes.POP2 -> -2;
            case Opcodes.LCMP, Opcodes.DCMPL, Opcodes.DCMPG -> -3;
            case Opcodes.IASTORE, Opcodes.FASTORE, Opcodes.AASTORE, Opcodes.BASTORE, Opcodes.CASTORE, Opcodes.SASTORE ->
                -3;
            case Opcodes.LASTORE, Opcodes.DASTORE -> -4;
            default -> opcode >= Opcodes.ACONST_NULL && opcode <= Opcodes.FCONST_2 ? 1 : 0;
        };
    }
}
