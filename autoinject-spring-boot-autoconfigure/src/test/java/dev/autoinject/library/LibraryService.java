package dev.autoinject.library;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import org.springframework.context.annotation.Profile;

@Service(lifetime = Lifetime.SINGLETON)
public class LibraryService {

    @Service(lifetime = Lifetime.SINGLETON, visibleTo = "dev.autoinject.library")
    public static class Internal {}

    @Service(lifetime = Lifetime.SINGLETON)
    @Profile("never")
    public static class SwitchedOff {}

    @Inject
    public Internal internal;
}
