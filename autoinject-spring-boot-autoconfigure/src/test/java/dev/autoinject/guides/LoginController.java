package dev.autoinject.guides;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.ServiceScope;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
class LoginController {
    @Inject
    private Injector injector;

    @Inject
    private AuthenticationManager authentication;

    @PostMapping("/login")
    String logIn(@RequestParam String name, @RequestParam String password) {
        Authentication who =
                authentication.authenticate(UsernamePasswordAuthenticationToken.unauthenticated(name, password));
        try (ServiceScope scope = injector.openScope(new CurrentUser(who.getName()))) {
            return scope.get(Greeting.class).text();
        }
    }
}
