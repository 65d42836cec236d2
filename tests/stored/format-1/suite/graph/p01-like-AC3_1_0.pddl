(define (problem p01-like-ac3-1-0)
  (:domain lsfrp-graph)

  (:init
    (= (total-cost) 0)
    (on-init-service vessel-1)
    (block-phase-in-start))

  (:goal (and
    (filled turn_1)
    (phased-in vessel-1)))

  (:metric minimize (total-cost))
)
