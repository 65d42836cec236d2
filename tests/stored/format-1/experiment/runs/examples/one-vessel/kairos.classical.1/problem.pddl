(define (problem one-vessel)
  (:domain lsfrp-classical)

  (:init
    (= (total-cost) 0)
    (on-init-service petrel)
    (block-phase-in-start))

  (:goal (and
    (phased-in petrel)))

  (:metric minimize (total-cost))
)
