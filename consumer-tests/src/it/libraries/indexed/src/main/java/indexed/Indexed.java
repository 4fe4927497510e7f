package indexed;

import dev.autoinject.Service;
import java.util.function.Supplier;

@Service(types = Supplier.class)
class Indexed implements Supplier<String> {
    @Override
    public String get() {
        return "indexed";
    }
}
