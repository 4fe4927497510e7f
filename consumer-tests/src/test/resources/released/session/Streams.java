package session;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.ObjectStreamField;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Java serialisation that says which classes it writes, and which of the library's fields it cannot read. */
final class Streams {
    private Streams() {}

    static void write(Serializable state, Path file) throws IOException {
        try (ObjectOutputStream out = new ObjectOutputStream(Files.newOutputStream(file)) {
            @Override
            protected void annotateClass(Class<?> type) {
                System.out.println("CLASS " + type.getName());
            }

            @Override
            protected void annotateProxyClass(Class<?> type) {
                Stream.of(type.getInterfaces()).forEach(this::annotateClass);
            }
        }) {
            out.writeObject(state);
        }
    }

    static Serializable read(Path file) throws IOException, ClassNotFoundException {
        try (ObjectInputStream in = new ObjectInputStream(Files.newInputStream(file)) {
            @Override
            protected Class<?> resolveClass(ObjectStreamClass written) throws IOException, ClassNotFoundException {
                Class<?> type = super.resolveClass(written);
                if (type.getName().startsWith("dev.autoinject.")) {
                    reportLostFields(written, ObjectStreamClass.lookupAny(type));
                }
                return type;
            }
        }) {
            return (Serializable) in.readObject();
        }
    }

    /** Java reads a renamed field as null or zero, and some fields matter only where several contexts are open. */
    private static void reportLostFields(ObjectStreamClass written, ObjectStreamClass local) {
        for (ObjectStreamField field : written.getFields()) {
            if (local.getField(field.getName()) == null) {
                App.report("lost the field " + written.getName() + "." + field.getName());
            }
        }
    }
}
