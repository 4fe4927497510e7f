package dev.autoinject.internal.model;

import java.lang.reflect.Constructor;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/** Names classes and members for messages. */
public final class Names {
    private Names() {}

    /** Returns a member with its class's full name. */
    public static String of(Member member) {
        String owner = ClassUtils.getUserClass(member.getDeclaringClass()).getName();
        if (member instanceof Constructor) {
            return owner + " constructor";
        }
        return owner + "." + member.getName() + (member instanceof Method ? "()" : "");
    }

    /** Returns a class's simple name, or its full one if it has none. */
    public static String simple(Class<?> type) {
        String name = ClassUtils.getUserClass(type).getSimpleName();
        return name.isEmpty() ? type.getName() : name;
    }

    /** Returns a type and its arguments by their simple names. */
    public static String simple(ResolvableType type) {
        return simple(type.toString());
    }

    /** Returns a type's text without its packages and enclosing classes. */
    public static String simple(String type) {
        return type.replaceAll("(?U)\\w+[.$](?=\\w)", "");
    }
}
