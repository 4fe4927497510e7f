package dev.autoinject.processor;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.testing.compile.Compilation;
import com.google.testing.compile.Compiler;
import com.google.testing.compile.JavaFileObjects;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.stream.Stream;
import javax.annotation.processing.Processor;
import javax.tools.JavaFileObject;

/** Compiles sources given as text, and loads the result. */
final class Sources {
    static final String IMPORTS =
            "import dev.autoinject.*; import java.util.*; import java.lang.annotation.*; import org.springframework.beans.factory.*;"
                    + " import org.springframework.context.annotation.*; import org.springframework.stereotype.Component; import jakarta.annotation.*; ";

    private Sources() {}

    /** The imports go on the first line, so that line numbers are the text's own. */
    static JavaFileObject file(String name, String text) {
        return JavaFileObjects.forSourceString(
                name, "package " + name.substring(0, name.lastIndexOf('.')) + "; " + IMPORTS + text);
    }

    static Compiler processing(Processor... others) {
        return Compiler.javac()
                .withProcessors(
                        Stream.concat(Stream.of(new WiringProcessor(), new FactoryProcessor()), Stream.of(others))
                                .toList())
                .withOptions("-parameters");
    }

    static Compiler plain() {
        return Compiler.javac().withOptions("-parameters", "-proc:none");
    }

    static URLClassLoader load(Path directory, Compilation... compilations) throws IOException {
        for (Compilation compilation : compilations) {
            assertThat(compilation.errors()).isEmpty();
            // An index that was only looked for is listed too, without content.
            for (JavaFileObject file : compilation.generatedFiles().stream()
                    .filter(each -> each.getLastModified() > 0)
                    .toList()) {
                Path path = directory.resolve(file.getName().replaceFirst("^/[A-Z_]+/", ""));
                Files.createDirectories(path.getParent());
                try (InputStream input = file.openInputStream()) {
                    Files.copy(input, path, StandardCopyOption.REPLACE_EXISTING);
                }
            }
        }
        return new URLClassLoader(new URL[] {directory.toUri().toURL()}, Sources.class.getClassLoader());
    }
}
