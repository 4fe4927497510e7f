package dev.autoinject.internal.integration.servlet;

import dev.autoinject.internal.scope.Scope;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.IOException;
import java.util.Objects;

/** Streams whose listeners run in the request's scope. The container calls those outside the filter chain. */
final class ScopedStreams {
    private ScopedStreams() {}

    private interface Callback<X extends Exception> {
        void call() throws X;
    }

    private static <X extends Exception> void in(Scope scope, Callback<X> callback) throws X {
        scope.<Object, X>runIfOpen(() -> {
            callback.call();
            return null;
        });
    }

    static final class Input extends ServletInputStream {
        final ServletInputStream actual;
        private final Scope scope;

        Input(ServletInputStream actual, Scope scope) {
            this.actual = actual;
            this.scope = scope;
        }

        @Override
        public void setReadListener(ReadListener listener) {
            actual.setReadListener(new Reading(Objects.requireNonNull(listener, "listener"), scope));
        }

        @Override
        public boolean isFinished() {
            return actual.isFinished();
        }

        @Override
        public boolean isReady() {
            return actual.isReady();
        }

        @Override
        public int read() throws IOException {
            return actual.read();
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            return actual.read(bytes, offset, length);
        }

        @Override
        public int readLine(byte[] bytes, int offset, int length) throws IOException {
            return actual.readLine(bytes, offset, length);
        }

        @Override
        public int available() throws IOException {
            return actual.available();
        }

        @Override
        public void close() throws IOException {
            actual.close();
        }
    }

    static final class Output extends ServletOutputStream {
        final ServletOutputStream actual;
        private final Scope scope;

        Output(ServletOutputStream actual, Scope scope) {
            this.actual = actual;
            this.scope = scope;
        }

        @Override
        public void setWriteListener(WriteListener listener) {
            actual.setWriteListener(new Writing(Objects.requireNonNull(listener, "listener"), scope));
        }

        @Override
        public boolean isReady() {
            return actual.isReady();
        }

        @Override
        public void write(int value) throws IOException {
            actual.write(value);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            actual.write(bytes, offset, length);
        }

        /** Some containers print in the response's charset, where the inherited method knows only Latin-1. */
        @Override
        public void print(String text) throws IOException {
            actual.print(text);
        }

        @Override
        public void flush() throws IOException {
            actual.flush();
        }

        @Override
        public void close() throws IOException {
            actual.close();
        }
    }

    private record Reading(ReadListener listener, Scope scope) implements ReadListener {
        @Override
        public void onDataAvailable() throws IOException {
            in(scope, listener::onDataAvailable);
        }

        @Override
        public void onAllDataRead() throws IOException {
            in(scope, listener::onAllDataRead);
        }

        @Override
        public void onError(Throwable failure) {
            in(scope, () -> listener.onError(failure));
        }
    }

    private record Writing(WriteListener listener, Scope scope) implements WriteListener {
        @Override
        public void onWritePossible() throws IOException {
            in(scope, listener::onWritePossible);
        }

        @Override
        public void onError(Throwable failure) {
            in(scope, () -> listener.onError(failure));
        }
    }
}
