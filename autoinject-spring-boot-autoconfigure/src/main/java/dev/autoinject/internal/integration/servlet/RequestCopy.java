package dev.autoinject.internal.integration.servlet;

import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.LinkedCaseInsensitiveMap;
import org.springframework.util.StringUtils;
import org.springframework.web.context.request.async.WebAsyncManager;

/** What can still be read of a request that has ended: its line, addresses, headers, parameters and attributes. */
final class RequestCopy implements InvocationHandler {
    private static final Map<String, Function<HttpServletRequest, @Nullable Object>> GETTERS = Map.ofEntries(
            Map.entry("getMethod", HttpServletRequest::getMethod),
            Map.entry("getRequestURI", HttpServletRequest::getRequestURI),
            Map.entry("getRequestURL", HttpServletRequest::getRequestURL),
            Map.entry("getQueryString", HttpServletRequest::getQueryString),
            Map.entry("getContextPath", HttpServletRequest::getContextPath),
            Map.entry("getServletPath", HttpServletRequest::getServletPath),
            Map.entry("getPathInfo", HttpServletRequest::getPathInfo),
            Map.entry("getProtocol", HttpServletRequest::getProtocol),
            Map.entry("getScheme", HttpServletRequest::getScheme),
            Map.entry("isSecure", HttpServletRequest::isSecure),
            Map.entry("getServerName", HttpServletRequest::getServerName),
            Map.entry("getServerPort", HttpServletRequest::getServerPort),
            Map.entry("getRemoteAddr", HttpServletRequest::getRemoteAddr),
            Map.entry("getRemoteUser", HttpServletRequest::getRemoteUser),
            Map.entry("getUserPrincipal", HttpServletRequest::getUserPrincipal),
            Map.entry("getRequestId", HttpServletRequest::getRequestId),
            Map.entry("getContentType", HttpServletRequest::getContentType),
            Map.entry("getContentLengthLong", HttpServletRequest::getContentLengthLong),
            Map.entry("getCharacterEncoding", HttpServletRequest::getCharacterEncoding),
            Map.entry("getLocale", HttpServletRequest::getLocale),
            Map.entry("getCookies", HttpServletRequest::getCookies),
            Map.entry("getServletContext", HttpServletRequest::getServletContext),
            Map.entry("getParameterMap", RequestCopy::parametersOf),
            Map.entry("getHeaders", RequestCopy::headersOf),
            Map.entry("getAttribute", RequestCopy::attributesOf));

    private final Map<String, @Nullable Object> values = new HashMap<>();
    /** A malformed request fails whoever reads that part of it, and not the copying. */
    private final Map<String, RuntimeException> failures = new HashMap<>();

    private RequestCopy(HttpServletRequest request) {
        GETTERS.forEach((name, getter) -> {
            try {
                values.put(name, getter.apply(request));
            } catch (RuntimeException unreadable) {
                failures.put(name, unreadable);
            }
        });
    }

    static HttpServletRequest of(HttpServletRequest request) {
        return (HttpServletRequest) Proxy.newProxyInstance(
                HttpServletRequest.class.getClassLoader(),
                new Class<?>[] {HttpServletRequest.class},
                new RequestCopy(request));
    }

    private static Map<String, String[]> parametersOf(HttpServletRequest request) {
        if (StringUtils.startsWithIgnoreCase(request.getContentType(), "multipart/")) {
            throw new IllegalStateException("Reading them could parse an upload");
        }
        return Map.copyOf(request.getParameterMap());
    }

    private static Map<String, List<String>> headersOf(HttpServletRequest request) {
        Map<String, List<String>> headers = new LinkedCaseInsensitiveMap<>(Locale.ROOT);
        for (String name : Collections.list(request.getHeaderNames())) {
            headers.put(name, Collections.list(request.getHeaders(name)));
        }
        return headers;
    }

    /** Ours and Spring's async manager would keep the leases reachable that must lapse when they are dropped. */
    private static Map<String, Object> attributesOf(HttpServletRequest request) {
        Map<String, Object> attributes = new HashMap<>();
        for (String name : Collections.list(request.getAttributeNames())) {
            Object value = request.getAttribute(name);
            if (value != null && !(value instanceof RequestScope) && !(value instanceof WebAsyncManager)) {
                attributes.put(name, value);
            }
        }
        return attributes;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] given) {
        Object[] arguments = given == null ? new Object[0] : given;
        return switch (method.getName()) {
            case "getHeader" -> header(arguments[0]).stream().findFirst().orElse(null);
            case "getHeaders" -> Collections.enumeration(header(arguments[0]));
            case "getHeaderNames" -> Collections.enumeration(map("getHeaders").keySet());
            case "getParameter" ->
                map("getParameterMap").get(arguments[0]) instanceof String[] all && all.length > 0 ? all[0] : null;
            case "getParameterValues" -> map("getParameterMap").get(arguments[0]);
            case "getParameterNames" ->
                Collections.enumeration(map("getParameterMap").keySet());
            case "getAttribute" -> map("getAttribute").get(arguments[0]);
            case "getAttributeNames" ->
                Collections.enumeration(List.copyOf(map("getAttribute").keySet()));
            case "setAttribute" -> map("getAttribute").put(arguments[0], arguments[1]);
            case "removeAttribute" -> map("getAttribute").remove(arguments[0]);
            case "equals" -> proxy == arguments[0];
            case "hashCode" -> System.identityHashCode(proxy);
            case "toString" -> "Copy of the ended request for " + values.get("getRequestURI");
            default -> value(method.getName());
        };
    }

    private List<?> header(Object name) {
        return map("getHeaders").get(name) instanceof List<?> all ? all : List.of();
    }

    @SuppressWarnings("unchecked")
    private Map<Object, Object> map(String getter) {
        return (Map<Object, Object>) Objects.requireNonNull(value(getter));
    }

    private @Nullable Object value(String getter) {
        if (!values.containsKey(getter)) {
            throw new IllegalStateException(
                    "HttpServletRequest." + getter + "() is not available, since this scope has outlived its request."
                            + " Fix: read the value while the request runs, and keep it in a field.",
                    failures.get(getter));
        }
        return values.get(getter);
    }
}
