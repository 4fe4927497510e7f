package dev.autoinject.internal.proxy;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.Label;
import org.springframework.asm.Opcodes;
import org.springframework.asm.Type;
import org.springframework.cglib.core.ClassEmitter;
import org.springframework.cglib.core.CodeEmitter;
import org.springframework.cglib.core.ReflectUtils;
import org.springframework.cglib.core.Signature;
import org.springframework.cglib.core.TypeUtils;
import org.springframework.util.ClassUtils;

/**
 * Writes a {@link Forwarder}'s class with CGLIB's emitters. Its {@code Enhancer} would write far more, which took a
 * seventh of the start-up of an application with many scoped services, and its dispatcher skips protected methods.
 */
final class ForwarderWriter {
    private static final List<String> FIELDS = List.of("autoInject$handler", "autoInject$methods");
    private static final int HANDLER = 0;
    private static final int METHODS = 1;
    private static final Method INITIALIZER =
            ClassUtils.getMethod(Forwarder.class, "autoInjectForwardTo", Forwarder.Handler.class, Method[].class);
    private static final Method TARGET = ClassUtils.getMethod(Forwarder.Handler.class, "target");
    private static final Method IS_SELF =
            ClassUtils.getMethod(Forwarder.Handler.class, "isSelf", Object.class, Object.class);
    private static final Method READ = ClassUtils.getMethod(Forwarder.Handler.class, "read", String.class);
    private static final Method INVOKE =
            ClassUtils.getMethod(InvocationHandler.class, "invoke", Object.class, Method.class, Object[].class);

    private ForwarderWriter() {}

    static byte[] write(
            String name,
            Class<?> superclass,
            Collection<Class<?>> interfaces,
            Method[] methods,
            BitSet direct,
            List<PublicFields.Accessor> accessors) {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        ClassEmitter type = new ClassEmitter(writer);
        type.begin_class(
                Opcodes.V17,
                Opcodes.ACC_PUBLIC | Opcodes.ACC_SUPER,
                name,
                Type.getType(superclass),
                TypeUtils.getTypes(interfaces.toArray(Class<?>[]::new)),
                "<generated>");
        CodeEmitter initializer = begin(type, INITIALIZER);
        for (int i = 0; i < FIELDS.size(); i++) {
            type.declare_field(
                    Opcodes.ACC_PRIVATE | Opcodes.ACC_TRANSIENT,
                    FIELDS.get(i),
                    Type.getType(INITIALIZER.getParameterTypes()[i]),
                    null);
            initializer.load_this();
            initializer.load_arg(i);
            initializer.putfield(FIELDS.get(i));
        }
        end(initializer);
        for (int i = 0; i < methods.length; i++) {
            CodeEmitter code = begin(type, methods[i]);
            Class<?> returned = methods[i].getReturnType();
            boolean fluent = !Calls.returnsRawTarget(methods[i])
                    && (returned.isAssignableFrom(superclass)
                            || interfaces.stream().anyMatch(returned::isAssignableFrom));
            if (direct.get(i)) {
                callDirectly(code, methods[i], ownerOf(methods[i], superclass, interfaces), fluent);
            } else {
                callHandler(code, i, fluent);
            }
            end(code);
        }
        accessors.forEach(accessor -> writeAccessor(type, accessor));
        if (Overridable.hasFinalizer(superclass)) {
            end(type.begin_method(Opcodes.ACC_PUBLIC, TypeUtils.parseSignature("void finalize()"), null));
        }
        type.end_class();
        return writer.toByteArray();
    }

    /** The class that declares the method may be out of reach; the one that was extended or implemented never is. */
    private static Class<?> ownerOf(Method method, Class<?> superclass, Collection<Class<?>> interfaces) {
        Class<?> declaring = method.getDeclaringClass();
        return declaring.isAssignableFrom(superclass)
                ? superclass
                : interfaces.stream()
                        .filter(declaring::isAssignableFrom)
                        .min(Comparator.comparing(each -> each != declaring))
                        .orElseThrow();
    }

    /** Only a method that could return this object, a fluent one, pays for a look at its result. */
    private static void callDirectly(CodeEmitter code, Method method, Class<?> owner, boolean fluent) {
        load(code, HANDLER);
        if (fluent) {
            code.dup();
        }
        code.invoke(ReflectUtils.getMethodInfo(TARGET));
        if (fluent) {
            code.dup();
        }
        code.checkcast(Type.getType(owner));
        code.load_args();
        if (owner.isInterface()) {
            code.invoke_interface(Type.getType(owner), ReflectUtils.getSignature(method));
        } else {
            code.invoke_virtual(Type.getType(owner), ReflectUtils.getSignature(method));
        }
        if (fluent) {
            // The stack goes from handler, target, result to result, handler, target, result.
            code.dup_x2();
            code.invoke(ReflectUtils.getMethodInfo(IS_SELF));
            returnThisUnless(code, Opcodes.IFEQ, code.getReturnType());
        }
    }

    private static void callHandler(CodeEmitter code, int index, boolean fluent) {
        load(code, HANDLER);
        code.load_this();
        load(code, METHODS);
        code.aaload(index);
        code.create_arg_array();
        code.invoke(ReflectUtils.getMethodInfo(INVOKE));
        if (fluent) {
            // A cast would fail where the method returns a superclass that another package keeps to itself.
            code.dup();
            code.load_this();
            returnThisUnless(code, Opcodes.IF_ACMPNE, Type.getType(Object.class));
        }
        if (code.getReturnType().equals(Type.VOID_TYPE)) {
            code.pop();
        } else {
            code.unbox(code.getReturnType());
        }
    }

    private static void returnThisUnless(CodeEmitter code, int jump, Type leftOnStack) {
        Label other = code.make_label();
        code.if_jump(jump, other);
        code.load_this();
        code.return_value();
        code.mark(other);
        code.visitFrame(Opcodes.F_SAME1, 0, null, 1, new Object[] {leftOnStack.getInternalName()});
    }

    private static void writeAccessor(ClassEmitter type, PublicFields.Accessor accessor) {
        CodeEmitter code = type.begin_method(
                Opcodes.ACC_PUBLIC, new Signature(accessor.name(), Type.getType(accessor.type()), new Type[0]), null);
        load(code, HANDLER);
        code.push(accessor.field());
        code.invoke(ReflectUtils.getMethodInfo(READ));
        code.unbox(code.getReturnType());
        end(code);
    }

    private static void load(CodeEmitter code, int field) {
        code.load_this();
        code.getfield(FIELDS.get(field));
    }

    private static CodeEmitter begin(ClassEmitter type, Method method) {
        int access = (method.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED))
                | (method.isVarArgs() ? Opcodes.ACC_VARARGS : 0)
                | (method.isBridge() ? Opcodes.ACC_BRIDGE | Opcodes.ACC_SYNTHETIC : 0);
        return type.begin_method(access, ReflectUtils.getSignature(method), ReflectUtils.getExceptionTypes(method));
    }

    private static void end(CodeEmitter code) {
        code.return_value();
        code.end_method();
    }
}
