; Is loaded by gimp-console in the fixtures' folder. Each `note` writes a file of lines whose fields are split by tabs.
(define (load-image name) (car (gimp-file-load RUN-NONINTERACTIVE name name)))
(define (from-bottom listed) (reverse (vector->list (cadr listed))))

(define (note name layers)
  (let ((port (open-output-file (string-append name ".txt"))))
    (for-each
      (lambda (layer)
        (for-each (lambda (field) (display field port) (display "\t" port))
          (list (car (gimp-item-get-name layer)) (car (gimp-layer-get-mask layer)) (car (gimp-layer-get-opacity layer))))
        (newline port))
      layers)
    (close-output-port port)))

(define (note-image name image) (note name (from-bottom (gimp-image-get-layers image))))

(define (save-flat name image)
  (let ((copy (car (gimp-image-duplicate image))) (file (string-append name ".png")))
    (file-png-save2 RUN-NONINTERACTIVE copy (car (gimp-image-flatten copy)) file file 0 1 0 0 0 0 0 0 0)
    (gimp-image-delete copy)))

(define (inspect name) (let ((image (load-image name))) (note-image name image) (save-flat name image)))

(define (run name image clip mode poses threshold)
  (let ((result (plug-in-marey RUN-NONINTERACTIVE image clip mode poses threshold "auto")))
    (note name (from-bottom (gimp-item-get-children (cadr result))))
    (note-image (string-append name "-image") (car result))
    (save-flat name (car result))))

(define (note-state name image)
  (note-image name image)
  (gimp-message (string-append name " dirty " (number->string (car (gimp-image-is-dirty image))))))

(define (save-psd name image)
  (file-psd-save RUN-NONINTERACTIVE image (car (gimp-image-get-active-layer image)) name name 1 0))

; Selects a box on one frame of pair.psd, and calls what the dialog calls.
(define (follow name frame x y)
  (let ((image (load-image "pair.psd")))
    (gimp-image-set-active-layer image (list-ref (from-bottom (gimp-image-get-layers image)) frame))
    (gimp-image-select-rectangle image CHANNEL-OP-REPLACE x y 60 40)
    (script-fu-marey image 0 "" "" 0 3 5 0 "" TRUE)
    (save-flat name image)))
