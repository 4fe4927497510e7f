package scanned;

import dev.autoinject.Service;
import java.util.function.Supplier;

@Service(types = Supplier.class)
class Scanned implements Supplier<String> {
    @Override
    public String get() {
        return "scanned";
    }
}
