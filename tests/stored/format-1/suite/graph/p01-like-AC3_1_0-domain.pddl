; Liner shipping fleet repositioning along the arcs of its time-space graph.
; An action is one vessel's whole passage from a call to a slot, at its cheapest speeds. Its name
; gives the vessel, the call, what it takes on the way, and the slot. Only passages that keep the
; schedule are here, so the time at which a plan starts one does not matter.
; Written by linerplan.
(define (domain lsfrp-graph)
  (:requirements :strips :typing :durative-actions :fluents)

  (:types vessel slot turn)

  (:constants
    vessel-1 - vessel
    turn_1 - turn
    ne14-515 ne14-683 ne14-851 end-of-horizon ne40-555 ne40-723 ne40-891 - slot)

  (:predicates
    (block-phase-in-start)
    (on-init-service ?vessel - vessel)
    (phased-in ?vessel - vessel)
    (phasein-week-open ?slot - slot)
    ; The goal service's weeks fall to its vessels in turn, so a full block fills every turn.
    (filled ?turn - turn))

  (:functions (total-cost))

  (:durative-action start-service_ne14-515
    :parameters ()
    :duration (= ?duration 1)
    :condition (and (at start (block-phase-in-start)))
    :effect (and
      (at start (not (block-phase-in-start)))
      (at end (phasein-week-open ne14-515))))

  (:durative-action start-service_ne14-683
    :parameters ()
    :duration (= ?duration 1)
    :condition (and (at start (block-phase-in-start)))
    :effect (and
      (at start (not (block-phase-in-start)))
      (at end (phasein-week-open ne14-683))))

  (:durative-action start-service_ne14-851
    :parameters ()
    :duration (= ?duration 1)
    :condition (and (at start (block-phase-in-start)))
    :effect (and
      (at start (not (block-phase-in-start)))
      (at end (phasein-week-open ne14-851))))

  (:durative-action start-service_ne40-555
    :parameters ()
    :duration (= ?duration 1)
    :condition (and (at start (block-phase-in-start)))
    :effect (and
      (at start (not (block-phase-in-start)))
      (at end (phasein-week-open ne40-555))))

  (:durative-action start-service_ne40-723
    :parameters ()
    :duration (= ?duration 1)
    :condition (and (at start (block-phase-in-start)))
    :effect (and
      (at start (not (block-phase-in-start)))
      (at end (phasein-week-open ne40-723))))

  (:durative-action start-service_ne40-891
    :parameters ()
    :duration (= ?duration 1)
    :condition (and (at start (block-phase-in-start)))
    :effect (and
      (at start (not (block-phase-in-start)))
      (at end (phasein-week-open ne40-891))))

  (:durative-action sail_vessel-1_se16-at-201_ne14-515
    :parameters ()
    :duration (= ?duration 314)
    :condition (and
      (at start (on-init-service vessel-1)) (at start (phasein-week-open ne14-515)))
    :effect (and
      (at start (increase (total-cost) 543140.4))
      (at start (not (on-init-service vessel-1))) (at start (not (phasein-week-open ne14-515)))
      (at end (phased-in vessel-1)) (at end (filled turn_1))))

  (:durative-action sail_vessel-1_se16-at-201_ne14-683
    :parameters ()
    :duration (= ?duration 482)
    :condition (and
      (at start (on-init-service vessel-1)) (at start (phasein-week-open ne14-683)))
    :effect (and
      (at start (increase (total-cost) 275362.71))
      (at start (not (on-init-service vessel-1))) (at start (not (phasein-week-open ne14-683)))
      (at end (phased-in vessel-1)) (at end (filled turn_1))))

  (:durative-action sail_vessel-1_se16-at-369_ne14-851
    :parameters ()
    :duration (= ?duration 482)
    :condition (and
      (at start (on-init-service vessel-1)) (at start (phasein-week-open ne14-851)))
    :effect (and
      (at start (increase (total-cost) 275362.71))
      (at start (not (on-init-service vessel-1))) (at start (not (phasein-week-open ne14-851)))
      (at end (phased-in vessel-1)) (at end (filled turn_1))))

  (:durative-action sail_vessel-1_se16-at-201_ne40-555
    :parameters ()
    :duration (= ?duration 354)
    :condition (and
      (at start (on-init-service vessel-1)) (at start (phasein-week-open ne40-555)))
    :effect (and
      (at start (increase (total-cost) 512307.68))
      (at start (not (on-init-service vessel-1))) (at start (not (phasein-week-open ne40-555)))
      (at end (phased-in vessel-1)) (at end (filled turn_1))))

  (:durative-action sail_vessel-1_se16-at-201_ne40-723
    :parameters ()
    :duration (= ?duration 522)
    :condition (and
      (at start (on-init-service vessel-1)) (at start (phasein-week-open ne40-723)))
    :effect (and
      (at start (increase (total-cost) 290206.72))
      (at start (not (on-init-service vessel-1))) (at start (not (phasein-week-open ne40-723)))
      (at end (phased-in vessel-1)) (at end (filled turn_1))))

  (:durative-action sail_vessel-1_se16-at-369_ne40-891
    :parameters ()
    :duration (= ?duration 522)
    :condition (and
      (at start (on-init-service vessel-1)) (at start (phasein-week-open ne40-891)))
    :effect (and
      (at start (increase (total-cost) 290206.72))
      (at start (not (on-init-service vessel-1))) (at start (not (phasein-week-open ne40-891)))
      (at end (phased-in vessel-1)) (at end (filled turn_1))))
)
