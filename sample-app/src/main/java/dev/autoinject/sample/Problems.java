package dev.autoinject.sample;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.springframework.http.HttpStatus;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.server.ResponseStatusException;

/** The errors that reach the client, as problem responses. */
final class Problems {
    private Problems() {}

    static ErrorResponseException badRequest(String field, String complaint) {
        return badRequest(Map.of(field, complaint));
    }

    /** Says what is wrong with each field: in the detail for people, and under "errors" for programs. */
    static ErrorResponseException badRequest(Map<String, String> complaints) {
        ErrorResponseException problem = new ErrorResponseException(HttpStatus.BAD_REQUEST);
        Map<String, String> sorted = new TreeMap<>(complaints);
        problem.setDetail(sorted.entrySet().stream()
                .map(each -> "The field '" + each.getKey() + "' " + each.getValue() + ".")
                .collect(Collectors.joining(" ")));
        problem.getBody().setProperty("errors", sorted);
        return problem;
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
