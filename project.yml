title: Chinese words, tags and keywords for your own text
description: >-
  `spacy project run general` adapts the general base to documents of six fields. It shows cuts
  beside jieba's, tags, entities, keywords, counts and doubts, and writes report.html. For your own
  text, add `--vars.field PATH`. `teacher` does the same with the pretrained encoder as a teacher.
  `spacy project run all` learns from raw text alone: the demo's, or
  `--vars.corpus PATH`. The demo's text is the package's own, which is model-written and
  model-labelled. docs/spacy.md describes every workflow.

vars:
  # The raw text that `general`, `teacher` and `segmented` adapt to
  field: corpus/demo/documents.jsonl
  # The raw text that `all`, `lexicon` and `papers` learn from
  corpus: corpus/demo/raw.jsonl
  lexicon: corpus/demo/jieba.txt
  segmented: corpus/demo/sentences.seg.txt
  # Segmented text to score on. By default, only the demo's models are scored.
  gold: ""
  # The config of `all`
  config: configs/default.cfg
  # The word whose senses are shown. By default, one is chosen.
  word: ""
  # What `tagger` learns from and is scored on: word/tag text, CoNLL-U or a DocBin
  tagged: corpus/demo/train.tag.txt
  tagged_dev: corpus/demo/dev.tag.txt
  # What `entities` learns from and is scored on: DocBins
  entities: corpus/demo/train.entities.spacy
  entities_dev: corpus/demo/dev.entities.spacy
  # Who teaches in `teacher`, and how many characters it reads. `precise` downloads 412 MB.
  teacher: precise
  teacher_budget: 100000
  # How long `papers` samples from a random start
  sweeps: 1000
  # What `package` wraps, and as what
  model: training/raw
  name: unseg
  version: 0.4.0

directories: [corpus, training, metrics, packages]

workflows:
  general: [prepare, train-general, show-general]
  all: [prepare, train, evaluate, sample, train-components, overlaps, terms, senses, report]
  lexicon: [prepare, train-lexicon, evaluate-lexicon]
  segmented: [prepare, train-segmented, evaluate-segmented]
  papers: [prepare, train-papers, evaluate-papers, train-other-papers]
  teacher: [prepare, train-teacher, show-teacher]
  entities: [prepare-entities, train-entities]
  tagger: [prepare-tags, train-tagger]
  textcat: [label, train-textcat]

commands:
  - name: prepare
    help: Write the demo's text to corpus/demo
    script:
      - python scripts/prepare.py text
    outputs:
      - corpus/demo/raw.jsonl
      - corpus/demo/documents.jsonl
      - corpus/demo/sentences.seg.txt
      - corpus/demo/held-out.seg.txt
      - corpus/demo/jieba.txt
    no_skip: true

  - name: train-general
    help: Adapt the general base to raw text, with the tagger, entities and terms
    script:
      - >-
        python -m spacy unseg train "${vars.field}" training/general
        --config configs/general.cfg --components sentences,tagger,entities,terms --overwrite
    deps: ["${vars.field}", configs/general.cfg]
    outputs: [training/general]

  - name: show-general
    help: Show cuts beside jieba's, tags, entities, counts and doubts, and write report.html
    script:
      - python scripts/show.py tour training/general "${vars.field}" report.html
    deps: [training/general]
    outputs: [report.html]
    no_skip: true

  - name: train-teacher
    help: Adapt the general base to raw text, and let a teacher teach it, the tagger and the entities
    script:
      - >-
        python -m spacy unseg train "${vars.field}" training/taught --config configs/general.cfg
        --teacher "${vars.teacher}" --teacher-budget ${vars.teacher_budget}
        --components sentences,tagger,entities,terms --overwrite
    deps: ["${vars.field}", configs/general.cfg]
    outputs: [training/taught]

  - name: show-teacher
    help: Show what the taught pipeline finds, and write report.html
    script:
      - python scripts/show.py tour training/taught "${vars.field}" report.html
    deps: [training/taught]
    outputs: [report.html]
    no_skip: true

  - name: train
    help: Learn a tokenizer from raw text
    script:
      - >-
        python -m spacy unseg train "${vars.corpus}" training/raw
        --config "${vars.config}" --overwrite
    # Two variables side by side in a list are read as one string, so keep them apart.
    deps: ["${vars.corpus}", project.yml, "${vars.config}"]
    outputs: [training/raw]

  - name: evaluate
    help: Score the tokenizer, if there is gold text
    script:
      - >-
        python scripts/score.py evaluate training/raw "${vars.corpus}" "${vars.gold}"
        metrics/raw.json
    deps: [training/raw]
    outputs: [metrics/raw.json]
    no_skip: true

  - name: sample
    help: Show a few lines as the tokenizer cuts them
    script:
      - python scripts/show.py cuts training/raw "${vars.corpus}"
    deps: [training/raw]

  - name: train-components
    help: Learn a tokenizer, overlaps, terms and senses from raw text
    script:
      - >-
        python -m spacy unseg train "${vars.corpus}" training/full
        --config "${vars.config}" --components overlap,terms,senses --overwrite
    deps: ["${vars.corpus}", project.yml, "${vars.config}"]
    outputs: [training/full]

  - name: overlaps
    help: Show some overlapping ambiguities that were corrected
    script:
      - python scripts/show.py overlaps training/full "${vars.corpus}"
    deps: [training/full]

  - name: terms
    help: Show each domain's terms, and the keywords of a few documents
    script:
      - python -m spacy unseg terms training/full --top 10
      - python scripts/show.py keywords training/full "${vars.corpus}"
    deps: [training/full]

  - name: senses
    help: Show the senses of a word
    script:
      - python scripts/show.py senses training/full "${vars.word}"
    deps: [training/full]

  - name: report
    help: Write report.html
    script:
      - python scripts/score.py report training/full "${vars.corpus}" "${vars.gold}" report.html
    deps: [training/full]
    outputs: [report.html]
    no_skip: true

  - name: package
    help: Build wheels of the trained pipeline and of the plugin that it needs
    script:
      - python -m build --outdir packages .
      - >-
        python -m spacy package "${vars.model}" packages
        --name ${vars.name} --version ${vars.version} --build wheel --force
    deps: ["${vars.model}"]

  - name: train-lexicon
    help: Learn from raw text and a word list
    script:
      - >-
        python -m spacy unseg train "${vars.corpus}" training/lexicon
        --lexicon "${vars.lexicon}" --config configs/lexicon.cfg --overwrite
    deps: ["${vars.corpus}", configs/lexicon.cfg]

  - name: evaluate-lexicon
    help: Score the tokenizer that had a word list
    script:
      - >-
        python scripts/score.py evaluate training/lexicon "${vars.corpus}" "${vars.gold}"
        metrics/lexicon.json
    deps: [training/lexicon]
    outputs: [metrics/lexicon.json]
    no_skip: true

  - name: train-segmented
    help: Learn from segmented sentences, and adapt to raw text
    script:
      - >-
        python -m spacy unseg train "${vars.field}" training/segmented
        --segmented "${vars.segmented}" --config configs/segmented.cfg --overwrite
    deps: ["${vars.field}", configs/segmented.cfg, "${vars.segmented}"]
    outputs: [training/segmented]

  - name: evaluate-segmented
    help: Score the tokenizer that had segmented text
    script:
      - >-
        python scripts/score.py evaluate training/segmented "${vars.segmented}" "${vars.gold}"
        metrics/segmented.json
      - python scripts/show.py cuts training/segmented "${vars.field}"
    deps: [training/segmented]
    outputs: [metrics/segmented.json]
    no_skip: true

  - name: train-papers
    help: Train the four systems of Chen, Chang and Pei (2014) on raw text
    script:
      - >-
        python -m spacy assemble configs/paper.cfg training/papers/hdp
        --paths.corpus "${vars.corpus}"
        --nlp.tokenizer.segmenter.start random --nlp.tokenizer.segmenter.sweeps ${vars.sweeps}
        --nlp.tokenizer.segmenter.hmm false
      - >-
        python -m spacy assemble configs/paper.cfg training/papers/hdp-hmm
        --paths.corpus "${vars.corpus}"
        --nlp.tokenizer.segmenter.start random --nlp.tokenizer.segmenter.sweeps ${vars.sweeps}
      - >-
        python -m spacy assemble configs/paper.cfg training/papers/hdp-nvbe
        --paths.corpus "${vars.corpus}"
        --nlp.tokenizer.segmenter.hmm false
      - >-
        python -m spacy assemble configs/paper.cfg training/papers/joint
        --paths.corpus "${vars.corpus}"
    deps: ["${vars.corpus}", configs/paper.cfg]
    outputs:
      - training/papers/hdp
      - training/papers/hdp-hmm
      - training/papers/hdp-nvbe
      - training/papers/joint

  - name: evaluate-papers
    help: Score the four side by side, if there is gold text
    script:
      - >-
        python scripts/score.py compare training/papers/hdp training/papers/hdp-hmm
        training/papers/hdp-nvbe training/papers/joint "${vars.corpus}" "${vars.gold}"
        metrics/papers.json
    deps: [training/papers/joint]
    outputs: [metrics/papers.json]
    no_skip: true

  - name: train-other-papers
    help: Train the character model, overlaps, terms and senses, each with its paper's settings
    script:
      - >-
        python -m spacy unseg train "${vars.corpus}" training/papers/characters
        --segmented "${vars.segmented}" --config configs/segmented-paper.cfg --overwrite
      - >-
        python -m spacy unseg train "${vars.corpus}" training/papers/overlap
        --config configs/overlap-paper.cfg --overwrite
      - >-
        python -m spacy unseg train "${vars.corpus}" training/papers/terms
        --config configs/terms-paper.cfg --overwrite
      - >-
        python -m spacy unseg train "${vars.corpus}" training/papers/senses
        --config configs/senses-paper.cfg --overwrite
    deps: ["${vars.corpus}", configs, "${vars.segmented}"]
    outputs:
      - training/papers/characters
      - training/papers/overlap
      - training/papers/terms
      - training/papers/senses

  - name: prepare-tags
    help: Write some of the demo's text with another tag set
    script:
      - python scripts/prepare.py tags
    outputs: [corpus/demo/train.tag.txt, corpus/demo/dev.tag.txt]
    no_skip: true

  - name: train-tagger
    help: Teach the general base and the tagger the words and tags of tagged text
    script:
      - python scripts/score.py further tagger training/tagger "${vars.tagged}" "${vars.tagged_dev}"
    deps: ["${vars.tagged}", configs/tagger.cfg]
    outputs: [training/tagger/model-best]
    no_skip: true

  - name: prepare-entities
    help: Write some of the demo's text as DocBins with entities
    script:
      - python scripts/prepare.py entities
    outputs: [corpus/demo/train.entities.spacy, corpus/demo/dev.entities.spacy]
    no_skip: true

  - name: train-entities
    help: Teach the entities the names and labels of a DocBin
    script:
      - >-
        python scripts/score.py further entities training/entities "${vars.entities}"
        "${vars.entities_dev}"
    deps: ["${vars.entities}", configs/entities.cfg]
    outputs: [training/entities/model-best]
    no_skip: true

  - name: label
    help: Write the demo's paragraphs, each with its field as its category
    script:
      - python scripts/prepare.py labels
    outputs: [corpus/demo/train.spacy, corpus/demo/dev.spacy]
    no_skip: true

  - name: train-textcat
    help: Learn a tokenizer from those paragraphs, and a classifier on top of it
    script:
      - >-
        python -m spacy train configs/textcat.cfg --output training/textcat
        --paths.train corpus/demo/train.spacy --paths.dev corpus/demo/dev.spacy
    deps: [corpus/demo/train.spacy, corpus/demo/dev.spacy, configs/textcat.cfg]
    outputs: [training/textcat/model-best]
