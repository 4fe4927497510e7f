package dev.autoinject.sample;

import org.springframework.http.HttpStatus;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.server.ResponseStatusException;

/** The errors that reach the client, as problem responses. */
final class Problems {
    private Problems() {}

    static ResponseStatusException badRequest(String detail) {
        return new ResponseStatusException(HttpStatus.BAD_REQUEST, detail);
    }

    static ResponseStatusException conflict(String detail, Throwable cause) {
        return new ResponseStatusException(HttpStatus.CONFLICT, detail, cause);
    }

    static ErrorResponseException unauthorized(String detail) {
        ErrorResponseException problem = new ErrorResponseException(HttpStatus.UNAUTHORIZED);
        problem.setDetail(detail);
        problem.getHeaders().set("WWW-Authenticate", "Bearer");
        return problem;
    }
}
