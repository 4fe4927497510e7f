package dev.autoinject.sample;

import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.validation.FieldError;
import org.springframework.web.bind.MethodArgumentNotValidException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import tools.jackson.databind.exc.MismatchedInputException;

/** Names the field that is wrong, which Spring's own responses do not. It never repeats the value, which may be secret. */
@RestControllerAdvice
@Order(Ordered.HIGHEST_PRECEDENCE)
class BadRequests {
    private static final String WRONG_TYPE = "is not of the right type";

    @ExceptionHandler
    ProblemDetail invalid(MethodArgumentNotValidException failure) {
        Map<String, String> complaints = failure.getFieldErrors().stream()
                .collect(Collectors.toMap(
                        FieldError::getField,
                        error -> Objects.requireNonNullElse(error.getDefaultMessage(), "is not valid"),
                        (one, other) -> one.compareTo(other) < 0 ? one : other));
        return Problems.badRequest(complaints).getBody();
    }

    @ExceptionHandler
    ProblemDetail mistyped(MethodArgumentTypeMismatchException failure) {
        return Problems.badRequest(failure.getName(), WRONG_TYPE).getBody();
    }

    @ExceptionHandler
    ProblemDetail unreadable(HttpMessageNotReadableException failure) {
        if (failure.getCause() instanceof MismatchedInputException mismatch
                && !mismatch.getPath().isEmpty()) {
            return Problems.badRequest(mismatch.getPath().get(0).getPropertyName(), WRONG_TYPE)
                    .getBody();
        }
        return ProblemDetail.forStatusAndDetail(HttpStatus.BAD_REQUEST, "The body is not a JSON object.");
    }
}
