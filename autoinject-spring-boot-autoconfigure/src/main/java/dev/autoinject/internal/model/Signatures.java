package dev.autoinject.internal.model;

import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Member;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Generic signatures, whose classes the JVM loads only when they are looked at. */
public final class Signatures {
    private static final Log logger = LogFactory.getLog(Signatures.class);

    private Signatures() {}

    /** Returns whether every class is present that a field's type or the parameters' types name. */
    public static boolean arePresent(Member member) {
        try {
            load(member);
            return true;
        } catch (TypeNotPresentException | LinkageError absent) {
            logger.debug(
                    Names.of(member) + " names an absent class; Spring reports that if it is ever injected", absent);
            return false;
        }
    }

    /** Throws {@link TypeNotPresentException} now, rather than at some later use, if a signature names an absent class. */
    static void load(Member member) {
        if (member instanceof Field field) {
            load(field.getGenericType());
        } else {
            load(((Executable) member).getGenericParameterTypes());
        }
    }

    private static void load(Type... types) {
        for (Type type : types) {
            if (type instanceof ParameterizedType parameterized) {
                load(parameterized.getActualTypeArguments());
            } else if (type instanceof WildcardType wildcard) {
                load(wildcard.getUpperBounds());
                load(wildcard.getLowerBounds());
            } else if (type instanceof GenericArrayType array) {
                load(array.getGenericComponentType());
            }
        }
    }
}
