(define (problem one-vessel)
  (:domain lsfrp-graph)

  (:init
    (= (total-cost) 0)
    (on-init-service petrel)
    (block-phase-in-start))

  (:goal (and
    (filled turn_1)
    (phased-in petrel)))

  (:metric minimize (total-cost))
)
