name: relocation-lab
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11
  - anywidget>=0.9.18
  - charset-normalizer>=3.4
  - click>=8.2
  - cvxpy>=1.9
  - highspy>=1.11,!=1.14.0
  - hypothesis>=6.130
  - ipywidgets>=7.7
  - jupyterlab>=4.2
  - matplotlib>=3.10
  - nbclient>=0.10
  - nbformat>=5.10
  - networkx>=3.3
  - numba>=0.61
  - numpy>=2.0
  - openpyxl>=3.1
  - pandas>=2.2
  - pillow>=10.3
  - scipy>=1.15.2
  - tqdm>=4.66
  - pip
  - pip:
      - -e .[test]
