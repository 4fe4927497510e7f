package dev.autoinject.support;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.autoconfigure.AutoInjectConfiguration;
import dev.autoinject.internal.proxy.ScopeProxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.springframework.asm.AnnotationVisitor;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.FieldVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.util.ClassUtils;

/** Service classes made to order, for graphs too large or too many to write out. */
public final class GeneratedGraph extends ClassLoader {
    private final List<Spec> specs;

    public enum Via {
        CONSTRUCTOR,
        FIELD,
        OPTIONAL_FIELD,
        SETTER,
        PROVIDER,
        AUTOWIRED
    }

    public record Link(int target, Via via) {}

    /** A class without a lifetime is no service. */
    public record Spec(Lifetime lifetime, boolean isFinal, boolean disposable, List<Link> links) {
        public static Spec of(Lifetime lifetime, Link... links) {
            return new Spec(lifetime, false, false, List.of(links));
        }
    }

    /** The superclass of the generated classes, which logs what happens to them. */
    public abstract static class Probe {
        public static final ThreadLocal<List<String>> LOG = ThreadLocal.withInitial(ArrayList::new);
        private final int serial = LOG.get().size();

        protected Probe() {
            LOG.get().add("new " + getClass().getSimpleName());
        }

        public void got(Object value) {
            String what = value instanceof ScopeProxy
                    ? "proxy"
                    : value instanceof Probe probe ? "#" + probe.serial : "nothing";
            LOG.get().add("#" + serial + " got " + what);
        }

        public int serial() {
            return serial;
        }
    }

    public abstract static class DisposableProbe extends Probe implements AutoCloseable {
        @Override
        public void close() {
            LOG.get().add("closed #" + serial());
        }
    }

    public GeneratedGraph(List<Spec> specs) {
        super(GeneratedGraph.class.getClassLoader());
        this.specs = specs;
    }

    public List<Class<?>> services() {
        return IntStream.range(0, specs.size())
                .filter(i -> specs.get(i).lifetime() != null)
                .<Class<?>>mapToObj(i -> ClassUtils.resolveClassName("generated.S" + i, this))
                .toList();
    }

    /** Returns a context that has not been refreshed yet. */
    public AnnotationConfigApplicationContext context(Map<String, Object> properties) {
        AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
        context.setClassLoader(this);
        context.setAllowCircularReferences(false);
        context.getEnvironment().getPropertySources().addFirst(new MapPropertySource("test", properties));
        context.register(AutoInjectConfiguration.class);
        context.register(services().toArray(Class<?>[]::new));
        return context;
    }

    /** Does not ask the parent for a generated class: its search of every jar takes longer than the rest of a test. */
    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.startsWith("generated.")) {
            return super.loadClass(name, resolve);
        }
        Class<?> loaded = findLoadedClass(name);
        return loaded != null ? loaded : findClass(name);
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        if (!name.matches("generated\\.S\\d+")) {
            throw new ClassNotFoundException(name);
        }
        byte[] bytes =
                write(name.replace('.', '/'), specs.get(Integer.parseInt(name.substring("generated.S".length()))));
        return defineClass(name, bytes, 0, bytes.length);
    }

    private static byte[] write(String name, Spec spec) {
        String parent = internal(spec.disposable() ? DisposableProbe.class : Probe.class);
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        writer.visit(
                Opcodes.V17, Opcodes.ACC_PUBLIC | (spec.isFinal() ? Opcodes.ACC_FINAL : 0), name, null, parent, null);
        if (spec.lifetime() != null) {
            AnnotationVisitor service = writer.visitAnnotation(Service.class.descriptorString(), true);
            service.visitEnum(
                    "lifetime",
                    Lifetime.class.descriptorString(),
                    spec.lifetime().name());
            service.visitEnd();
        }
        List<String> parameters = new ArrayList<>();
        for (int i = 0; i < spec.links().size(); i++) {
            Link link = spec.links().get(i);
            String type = "Lgenerated/S" + link.target() + ";";
            if (link.via() == Via.CONSTRUCTOR) {
                parameters.add(type);
            } else if (link.via() == Via.SETTER) {
                MethodVisitor setter =
                        writer.visitMethod(Opcodes.ACC_PRIVATE, "set" + i, "(" + type + ")V", null, null);
                setter.visitAnnotation(Inject.class.descriptorString(), true).visitEnd();
                finish(setter, parent, 1);
            } else {
                writeField(writer, "f" + i, type, link.via());
            }
        }
        MethodVisitor constructor =
                writer.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "(" + String.join("", parameters) + ")V", null, null);
        constructor.visitVarInsn(Opcodes.ALOAD, 0);
        constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, parent, "<init>", "()V", false);
        finish(constructor, parent, parameters.size());
        return writer.toByteArray();
    }

    private static void writeField(ClassWriter writer, String name, String type, Via via) {
        FieldVisitor field = via == Via.PROVIDER
                ? writer.visitField(
                        Opcodes.ACC_PRIVATE,
                        name,
                        ObjectProvider.class.descriptorString(),
                        "L" + internal(ObjectProvider.class) + "<" + type + ">;",
                        null)
                : writer.visitField(Opcodes.ACC_PRIVATE, name, type, null, null);
        AnnotationVisitor annotation =
                field.visitAnnotation((via == Via.AUTOWIRED ? Autowired.class : Inject.class).descriptorString(), true);
        annotation.visit("required", via != Via.OPTIONAL_FIELD);
        annotation.visitEnd();
    }

    private static void finish(MethodVisitor method, String parent, int parameters) {
        for (int i = 1; i <= parameters; i++) {
            method.visitVarInsn(Opcodes.ALOAD, 0);
            method.visitVarInsn(Opcodes.ALOAD, i);
            method.visitMethodInsn(Opcodes.INVOKEVIRTUAL, parent, "got", "(Ljava/lang/Object;)V", false);
        }
        method.visitInsn(Opcodes.RETURN);
        method.visitMaxs(0, 0);
    }

    private static String internal(Class<?> type) {
        return type.getName().replace('.', '/');
    }
}
