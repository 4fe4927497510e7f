package dev.autoinject.processor;

import dev.autoinject.internal.index.ServiceIndex;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import javax.annotation.processing.Filer;
import javax.lang.model.element.TypeElement;
import javax.tools.StandardLocation;

/** Writes the service index. An incremental build sees only some classes, so it keeps the old entries that still hold. */
record IndexWriter(Filer filer, Mirrors mirrors) {
    void write(Set<TypeElement> compiled) throws IOException {
        Set<String> names = new TreeSet<>();
        compiled.stream().filter(IndexWriter::isListed).map(mirrors::binaryName).forEach(names::add);
        Optional<List<String>> previous = readPrevious();
        previous.orElse(List.of()).stream().filter(this::isStillListed).forEach(names::add);
        if (!names.isEmpty() || previous.isPresent()) {
            try (OutputStream output = filer.createResource(StandardLocation.CLASS_OUTPUT, "", ServiceIndex.PATH)
                    .openOutputStream()) {
                output.write(ServiceIndex.format(names).getBytes(StandardCharsets.UTF_8));
            }
        }
    }

    private static boolean isListed(TypeElement type) {
        return type.getKind().isClass() && Marker.has(type, Marker.SERVICE, Marker.DECORATES);
    }

    private boolean isStillListed(String binaryName) {
        // A dollar sign usually separates a nested class, but may be part of a name.
        return Stream.of(binaryName.replace('$', '.'), binaryName)
                .map(mirrors.elements()::getTypeElement)
                .anyMatch(type -> type != null
                        && isListed(type)
                        && mirrors.binaryName(type).equals(binaryName));
    }

    private Optional<List<String>> readPrevious() throws IOException {
        try (InputStream input = filer.getResource(StandardLocation.CLASS_OUTPUT, "", ServiceIndex.PATH)
                .openInputStream()) {
            return Optional.of(ServiceIndex.parse(new String(input.readAllBytes(), StandardCharsets.UTF_8)));
        } catch (FileNotFoundException | NoSuchFileException firstBuild) {
            return Optional.empty();
        } catch (IllegalArgumentException otherVersion) {
            throw new IOException(
                    otherVersion.getMessage() + " It is left from an earlier build; build from clean.", otherVersion);
        }
    }
}
