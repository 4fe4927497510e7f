package dev.autoinject.internal.validation;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ConstantDynamic;
import org.springframework.asm.Handle;
import org.springframework.asm.Label;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;

/** Reads one method from top to bottom, and keeps track of which variables and operands are proxies. */
final class MethodFlow extends MethodVisitor {
    private final ProxyFlow flow;
    private final String key;
    private final String location;
    private final BitSet variables = new BitSet();
    private final Map<Label, Operands> atLabels = new HashMap<>();
    private Operands stack = new Operands();
    private boolean reachable = true;

    /** The parameters of the lambda that was made since the last call, apart from what it captures. */
    private List<String> lambdaParameters = List.of();

    MethodFlow(ProxyFlow flow, int access, String key, String descriptor, String location) {
        super(SpringAsmInfo.ASM_VERSION);
        this.flow = flow;
        this.key = key;
        this.location = location;
        int slot = (access & Opcodes.ACC_STATIC) == 0 ? 1 : 0;
        Type[] parameters = Type.getArgumentTypes(descriptor);
        for (int i = 0; i < parameters.length; i++) {
            variables.set(slot, flow.carries(key + i));
            slot += parameters[i].getSize();
        }
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
        int size = Type.getType(descriptor).getSize();
        boolean write = opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC;
        String field = flow.key(owner, name, descriptor);
        if (write && stack.pop(size) && flow.isFollowed(owner)) {
            flow.carry(field);
        }
        if ((opcode == Opcodes.GETFIELD || opcode == Opcodes.PUTFIELD) && stack.pop(1)) {
            flow.accessed(new ProxyFlow.Access(location, owner, name, write));
        }
        if (!write) {
            stack.push(size, flow.carries(field));
        }
    }

    @Override
    public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
        String method = flow.key(owner, name, descriptor);
        boolean argument = pass(descriptor, flow.isFollowed(owner) ? method : null, 0);
        boolean receiver = opcode != Opcodes.INVOKESTATIC && stack.pop(1);
        // A collection, a stream or an Optional calls back with what it holds.
        if (receiver && owner.startsWith("java/util/") && descriptor.matches("\\(Ljava/util/function/\\w+;\\).*")) {
            lambdaParameters.forEach(flow::carry);
        }
        lambdaParameters = List.of();
        // The JDK's collections and helpers give back what they hold or are given.
        boolean passedOn = owner.startsWith("java/util/")
                && !owner.startsWith("java/util/function/")
                && !name.toLowerCase(Locale.ROOT).contains("map")
                && (receiver || (argument && opcode == Opcodes.INVOKESTATIC));
        Type result = Type.getReturnType(descriptor);
        stack.push(result.getSize(), result.getSort() >= Type.ARRAY && (passedOn || flow.carries(method)));
    }

    @Override
    public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... arguments) {
        if (arguments.length > 1
                && arguments[1] instanceof Handle body
                && body.getName().startsWith("lambda$")) {
            // What a lambda captures becomes its body's first parameters, after the receiver if it has one.
            String lambda = flow.key(body.getOwner(), body.getName(), body.getDesc());
            int skipped = body.getTag() == Opcodes.H_INVOKESTATIC ? 0 : 1;
            pass(descriptor, lambda, skipped);
            lambdaParameters = IntStream.range(
                            Type.getArgumentTypes(descriptor).length - skipped,
                            Type.getArgumentTypes(body.getDesc()).length)
                    .mapToObj(index -> lambda + index)
                    .toList();
        } else {
            lambdaParameters = List.of();
            pass(descriptor, null, 0);
        }
        stack.push(Type.getReturnType(descriptor).getSize(), false);
    }

    /** Pops a call's arguments, and returns whether any is a proxy. */
    private boolean pass(String descriptor, @Nullable String method, int skipped) {
        boolean any = false;
        Type[] parameters = Type.getArgumentTypes(descriptor);
        for (int i = parameters.length - 1; i >= 0; i--) {
            if (stack.pop(parameters[i].getSize())) {
                any = true;
                if (method != null) {
                    flow.carry(method + (i - skipped));
                }
            }
        }
        return any;
    }

    @Override
    public void visitVarInsn(int opcode, int variable) {
        switch (opcode) {
            case Opcodes.ALOAD -> stack.push(1, variables.get(variable));
            case Opcodes.ILOAD, Opcodes.FLOAD -> stack.push(1, false);
            case Opcodes.LLOAD, Opcodes.DLOAD -> stack.push(2, false);
            case Opcodes.LSTORE, Opcodes.DSTORE -> variables.set(variable, stack.pop(2));
            default -> variables.set(variable, stack.pop(1));
        }
    }

    @Override
    public void visitInsn(int opcode) {
        if (opcode == Opcodes.ARETURN && stack.pop(1)) {
            flow.carry(key);
        }
        if ((opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN) || opcode == Opcodes.ATHROW) {
            reachable = false;
        } else {
            stack.apply(opcode);
        }
    }

    @Override
    public void visitIntInsn(int opcode, int operand) {
        stack.replace(opcode == Opcodes.NEWARRAY ? 1 : 0, 1);
    }

    @Override
    public void visitTypeInsn(int opcode, String type) {
        if (opcode != Opcodes.CHECKCAST) {
            stack.replace(opcode == Opcodes.NEW ? 0 : 1, 1);
        }
    }

    @Override
    public void visitMultiANewArrayInsn(String descriptor, int dimensions) {
        stack.replace(dimensions, 1);
    }

    @Override
    public void visitLdcInsn(Object value) {
        int size = value instanceof Long || value instanceof Double ? 2 : 1;
        stack.push(value instanceof ConstantDynamic dynamic ? dynamic.getSize() : size, false);
    }

    @Override
    public void visitJumpInsn(int opcode, Label target) {
        if (opcode != Opcodes.GOTO) {
            stack.pop(opcode >= Opcodes.IF_ICMPEQ && opcode <= Opcodes.IF_ACMPNE ? 2 : 1);
        }
        atLabels.merge(target, stack.copy(), Operands::merge);
        reachable = opcode != Opcodes.GOTO;
    }

    @Override
    public void visitTableSwitchInsn(int min, int max, Label otherwise, Label... cases) {
        visitLookupSwitchInsn(otherwise, new int[0], cases);
    }

    @Override
    public void visitLookupSwitchInsn(Label otherwise, int[] keys, Label[] cases) {
        stack.pop(1);
        for (Label each : cases) {
            visitJumpInsn(Opcodes.GOTO, each);
        }
        visitJumpInsn(Opcodes.GOTO, otherwise);
    }

    @Override
    public void visitLabel(Label label) {
        Operands jumped = atLabels.remove(label);
        if (!reachable) {
            // Nothing has jumped to an exception handler or to a loop's body yet, and neither starts with a proxy.
            stack = jumped == null ? new Operands() : jumped;
        } else if (jumped != null) {
            stack.merge(jumped);
        }
        reachable = true;
    }
}
