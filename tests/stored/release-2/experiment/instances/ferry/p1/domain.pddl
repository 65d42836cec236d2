(define (domain ferry)
  (:requirements :strips :typing :action-costs)
  (:types port)
  (:predicates (moored ?p - port) (route ?p ?q - port))
  (:functions (fare ?p ?q - port) (total-cost))
  (:action sail
    :parameters (?p ?q - port)
    :precondition (and (moored ?p) (route ?p ?q))
    :effect (and (not (moored ?p)) (moored ?q) (increase (total-cost) (fare ?p ?q)))))
