package dev.autoinject.jpa;

import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;

@DataJpaTest
class JpaSliceTest extends JpaSliceChecks {}
