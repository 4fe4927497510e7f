package dev.autoinject.internal.validation;

import dev.autoinject.internal.model.Hierarchy;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.core.MethodParameter;

/**
 * Follows injected proxies through the bytecode of their holder and its nested classes, to the fields that are used on
 * them. It must tell a proxy from an instance of the same class, such as a handler's parameter.
 */
final class ProxyFlow {
    private static final int CLASS_ENTRY = 7;
    private static final int FIELD_ENTRY = 9;

    private final Set<String> owners;
    private final Map<String, ClassReader> classes = new LinkedHashMap<>();

    /** The fields, parameters and results that can hold a proxy, or a collection of them. */
    private final Set<String> carriers = new HashSet<>();

    private final Set<Access> accesses = new LinkedHashSet<>();
    private boolean usesFields;

    /** A use of a proxy's field. The owner is a class's internal name. */
    record Access(String location, String owner, String field, boolean write) {}

    private ProxyFlow(Set<String> owners) {
        this.owners = owners;
    }

    /** Returns where some classes use a field of the owners on what is injected at the points. */
    static Set<Access> accesses(Set<Class<?>> holders, List<DependencyDescriptor> points, Set<String> owners) {
        ProxyFlow flow = new ProxyFlow(owners);
        for (Class<?> holder : holders) {
            if (!Hierarchy.isPlatform(holder)) {
                flow.load(Type.getInternalName(holder), holder);
            }
        }
        points.forEach(flow::inject);
        int known = 0;
        while (flow.usesFields && known < flow.carriers.size()) {
            known = flow.carriers.size();
            flow.classes.values().forEach(flow::follow);
        }
        return flow.accesses;
    }

    /** The constant pool alone says whether any field of the owners is used, which spares most classes the rest. */
    private void load(String name, Class<?> neighbour) {
        ClassReader reader = classes.containsKey(name) ? null : read(name, neighbour);
        if (reader == null) {
            return;
        }
        classes.put(name, reader);
        char[] buffer = new char[reader.getMaxStringLength()];
        for (int i = 1; i < reader.getItemCount(); i++) {
            int offset = reader.getItem(i);
            int kind = offset == 0 ? 0 : reader.readByte(offset - 1);
            if (kind == FIELD_ENTRY) {
                usesFields |= owners.contains(reader.readClass(offset, buffer));
            } else if (kind == CLASS_ENTRY && reader.readUTF8(offset, buffer).startsWith(name + "$")) {
                load(reader.readUTF8(offset, buffer), neighbour);
            }
        }
    }

    /** A generated class, or any class of a native image, has no class file. */
    private static @Nullable ClassReader read(String name, Class<?> neighbour) {
        try (InputStream bytes = neighbour.getResourceAsStream("/" + name + ".class")) {
            return bytes == null ? null : new ClassReader(bytes);
        } catch (IOException | IllegalArgumentException unreadable) {
            throw new IllegalStateException("Cannot read the class file of " + name, unreadable);
        }
    }

    private void inject(DependencyDescriptor point) {
        Member member = point.getMember();
        String owner = Type.getInternalName(member.getDeclaringClass());
        MethodParameter parameter = point.getMethodParameter();
        if (parameter == null) {
            carry(key(owner, member.getName(), Type.getDescriptor(point.getDeclaredType())));
        } else if (member instanceof Constructor<?> constructor) {
            carry(key(owner, "<init>", Type.getConstructorDescriptor(constructor)) + parameter.getParameterIndex());
        } else {
            carry(key(owner, member.getName(), Type.getMethodDescriptor((Method) member))
                    + parameter.getParameterIndex());
        }
    }

    private void follow(ClassReader reader) {
        String className = reader.getClassName();
        reader.accept(
                new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
                    @Override
                    public MethodVisitor visitMethod(
                            int access,
                            String name,
                            String descriptor,
                            @Nullable String signature,
                            String @Nullable [] thrown) {
                        return new MethodFlow(
                                ProxyFlow.this,
                                access,
                                key(className, name, descriptor),
                                descriptor,
                                location(className, name));
                    }
                },
                ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
    }

    private static String location(String className, String method) {
        // The compiler names a lambda's body after the method that it is written in.
        String name = method.startsWith("lambda$")
                ? Arrays.asList(method.split("\\$", -1)).get(1)
                : method;
        return className.replace('/', '.')
                + (name.equals("<init>") || name.equals("new") ? " constructor" : "." + name + "()");
    }

    /**
     * Returns a member's key, which stands for a field's value or a method's result; with an index appended, it stands
     * for a parameter. Code names an inherited member by any class that has it, so the holder's classes count as one.
     */
    String key(String owner, String name, String descriptor) {
        boolean inherited = classes.containsKey(owner) && !name.equals("<init>") && !owners.contains(owner);
        return (inherited ? "" : owner) + "." + name + descriptor;
    }

    boolean isFollowed(String owner) {
        return classes.containsKey(owner);
    }

    boolean carries(String key) {
        return carriers.contains(key);
    }

    void carry(String key) {
        carriers.add(key);
    }

    void accessed(Access access) {
        if (owners.contains(access.owner())) {
            accesses.add(access);
        }
    }
}
