; Liner shipping fleet repositioning along the arcs of its time-space graph.
; An action is one vessel's whole passage from a call to a slot, at its cheapest speeds. Its name
; gives the vessel, the call, what it takes on the way, and the slot. Only passages that keep the
; schedule are here, so the time at which a plan starts one does not matter.
; Written by linerplan.
(define (domain lsfrp-graph)
  (:requirements :strips :typing :durative-actions :fluents)

  (:types vessel slot turn)

  (:constants
    petrel - vessel
    turn_1 - turn
    esalg-120 esalg-288 end-of-horizon - slot)

  (:predicates
    (block-phase-in-start)
    (on-init-service ?vessel - vessel)
    (phased-in ?vessel - vessel)
    (phasein-week-open ?slot - slot)
    ; The goal service's weeks fall to its vessels in turn, so a full block fills every turn.
    (filled ?turn - turn))

  (:functions (total-cost))

  (:durative-action start-service_esalg-120
    :parameters ()
    :duration (= ?duration 1)
    :condition (and (at start (block-phase-in-start)))
    :effect (and
      (at start (not (block-phase-in-start)))
      (at end (phasein-week-open esalg-120))))

  (:durative-action start-service_esalg-288
    :parameters ()
    :duration (= ?duration 1)
    :condition (and (at start (block-phase-in-start)))
    :effect (and
      (at start (not (block-phase-in-start)))
      (at end (phasein-week-open esalg-288))))

  (:durative-action sail_petrel_nlrtm-at-24_esalg-120
    :parameters ()
    :duration (= ?duration 96)
    :condition (and
      (at start (on-init-service petrel)) (at start (phasein-week-open esalg-120)))
    :effect (and
      (at start (increase (total-cost) 76400))
      (at start (not (on-init-service petrel))) (at start (not (phasein-week-open esalg-120)))
      (at end (phased-in petrel)) (at end (filled turn_1))))

  (:durative-action sail_petrel_frleh-at-60_esalg-288
    :parameters ()
    :duration (= ?duration 228)
    :condition (and
      (at start (on-init-service petrel)) (at start (phasein-week-open esalg-288)))
    :effect (and
      (at start (increase (total-cost) 79200))
      (at start (not (on-init-service petrel))) (at start (not (phasein-week-open esalg-288)))
      (at end (phased-in petrel)) (at end (filled turn_1))))
)
